! Asks and tells. The parentheses fix the order of the operations, which Fortran leaves open.
program solve
    use fdfs
    implicit none
    character(*), parameter :: point_format = "(4es26.17e3)"
    real(c_double) :: x(4) = [1, 5, 5, 1], f, c(2), jacobian(4, 2)
    real(c_double), parameter :: matrix(4, 2) = reshape([0, 1, 0, 2, 1, 0, 3, 0], [4, 2])
    integer(fdfs_solver) :: s
    integer(c_int64_t) :: id(1)
    integer(c_int32_t) :: parts(1), asked

    call check(fdfs_create(4, x, s))
    call check(fdfs_set_bounds(s, spread(1d0, 1, 4), spread(5d0, 1, 4)))
    call check(fdfs_set_linear(s, 2, matrix, [-FDFS_INFINITY, 5d0], [7.25d0, FDFS_INFINITY]))
    call check(fdfs_set_nonlinear(s, 2, [25d0, 40d0], [FDFS_INFINITY, 40d0]))
    call check(fdfs_set_option(s, "seed", 7d0))
    call check(fdfs_start(s, combined=0, has_jacobian=1))
    do
        asked = fdfs_ask(s, 0, 1, id, parts, x)
        call check(asked)
        if (asked == 0) exit
        if (iand(parts(1), FDFS_OBJECTIVE) /= 0) print point_format, x
        f = ((x(1) * x(4)) * ((x(1) + x(2)) + x(3))) + x(3)
        c = [triple(1, 2, 3) * x(4), (((x(1) * x(1)) + (x(2) * x(2))) + (x(3) * x(3))) + (x(4) * x(4))]
        jacobian(:, 1) = [triple(2, 3, 4), triple(1, 3, 4), triple(1, 2, 4), triple(1, 2, 3)]
        jacobian(:, 2) = 2 * x
        call check(fdfs_tell(s, id(1), parts(1), f, c, jacobian))
    end do
    call check(fdfs_best(s, x))
    print point_format, x
    call check(fdfs_destroy(s))
    call find_front()

contains

    subroutine find_front()
        real(c_double) :: objectives(2)
        integer(c_int32_t) :: front(40), i

        call check(fdfs_create(4, [1d0, 2d0, 1d0, 1d0], s))
        call check(fdfs_set_bounds(s, [0d0, 1d0, 0.125d0, 0d0], [2d0, 8d0, 16d0, 3d0]))
        call check(fdfs_set_objectives(s, 2))
        call check(fdfs_set_nonlinear(s, 1, upper=[10d0]))
        call check(fdfs_set_option_vector(s, "categorical", 4, [1d0, 0d0, 0d0, 0d0]))
        call check(fdfs_set_values(s, 1, 4, [1d0, 2d0, 4d0, 8d0]))
        call check(fdfs_set_option_vector(s, "log_scale", 4, [0d0, 0d0, 1d0, 0d0]))
        call check(fdfs_set_condition(s, 3, 0, 2, [1d0, 2d0]))
        call check(fdfs_set_option_vector(s, "f_worst", 2, [20d0, FDFS_INFINITY]))
        call check(fdfs_set_option(s, "asynchronous", 1d0))
        call check(fdfs_set_option(s, "batch_size", 3d0))
        call check(fdfs_set_option(s, "maxfev", 40d0))
        call check(fdfs_start(s, combined=1, has_jacobian=0))
        do while (fdfs_ask(s, 0, 1, id, parts, x) > 0)
            print point_format, x
            objectives = [(x(2) * x(3)) + x(1), (((x(3) - 3) * (x(3) - 3)) - (x(1) * x(4))) - x(2)]
            call check(fdfs_tell_objectives(s, id(1), parts(1), 2, objectives, [x(2) + x(3)]))
        end do
        do i = 1, fdfs_front(s, 40, front)
            call check(fdfs_history(s, front(i), 1, x))
            call check(fdfs_history_objectives(s, front(i), 1, objectives))
            print point_format, x
            print point_format, objectives
        end do
        call check(fdfs_destroy(s))
    end subroutine

    real(c_double) function triple(i, j, k)
        integer, intent(in) :: i, j, k
        triple = (x(i) * x(j)) * x(k)
    end function

    subroutine check(code)
        integer(c_int32_t), intent(in) :: code
        if (code < 0) error stop fdfs_last_error()
    end subroutine

end program
