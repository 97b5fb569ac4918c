! The lightest symmetric truss of three bars that carries a slanted load. The variables are the
! cross-sections of the outer bars and of the middle one, in cm^2. The least volume is 263.8958 cm^3.
module truss_model
    use, intrinsic :: iso_c_binding, only: c_f_pointer
    use fdfs
    implicit none

    type :: truss
        real(c_double) :: height, load ! cm, kN
    end type

contains

    ! One simulation gives the volume, and then the stress in each bar.
    integer(c_int32_t) function simulate(x, values, user) bind(c)
        real(c_double), intent(in) :: x(*)
        real(c_double), intent(inout) :: values(*)
        type(c_ptr), value :: user
        real(c_double), parameter :: root2 = sqrt(2d0)
        type(truss), pointer :: model
        real(c_double) :: stiffness

        call c_f_pointer(user, model)
        stiffness = root2 * x(1)**2 + 2 * x(1) * x(2)
        if (stiffness <= 0) then ! without its outer bars the truss is a mechanism
            simulate = FDFS_FAILED
            return
        end if
        values(1) = model%height * (2 * root2 * x(1) + x(2))
        values(2:4) = model%load * [root2 * x(1) + x(2), root2 * x(1), x(2)] / stiffness
        simulate = FDFS_OK
    end function

end module

program lightest_truss
    use, intrinsic :: iso_c_binding, only: c_loc
    use fdfs
    use truss_model
    implicit none

    real(c_double), parameter :: allowed_stress = 2 ! kN/cm^2
    type(truss), target :: model = truss(height=100, load=2)
    integer(fdfs_solver) :: solver
    integer(c_int32_t) :: success
    real(c_double) :: x(2), volume, stress(3), evaluations
    character(:), allocatable :: message

    call check(fdfs_create(2, [1d0, 1d0], solver))
    call check(fdfs_set_bounds(solver, lower=[0d0, 0d0], upper=[1d0, 1d0]))
    call check(fdfs_set_nonlinear(solver, 3, upper=spread(allowed_stress, 1, 3)))
    ! With the option journal, these head its columns.
    call check(fdfs_set_names(solver, "variables", 2, [character(16) :: "outer section", "middle section"]))
    call check(fdfs_set_names(solver, "objective", 1, ["volume"]))
    call check(fdfs_set_callback(solver, FDFS_OBJECTIVE + FDFS_CONSTRAINTS, simulate, c_loc(model)))
    call check(fdfs_set_option(solver, "maxfev", 200d0))
    call check(fdfs_solve(solver))

    success = fdfs_best(solver, x, volume, stress)
    call check(success)
    call check(fdfs_statistic(solver, "evaluations", evaluations))
    call check(fdfs_message(solver, message))
    call check(fdfs_destroy(solver))

    print '(a)', message
    print '(a, f0.4, a, i0, a)', "volume ", volume, " after ", nint(evaluations), " simulations"
    print '(a, 2f8.4)', "sections", x
    print '(a, 3f8.4)', "stresses", stress
    if (success == 0) stop 1

contains

    subroutine check(code)
        integer(c_int32_t), intent(in) :: code
        if (code < 0) error stop "fdfs: " // fdfs_last_error()
    end subroutine

end program
