! Uses every procedure of the module fdfs 1.1.0 by the names of its arguments, on the problems of c/problems.h.
module problems
    use, intrinsic :: iso_c_binding, only: c_f_pointer
    use fdfs
    implicit none
    integer(c_int32_t), parameter :: n = 2, k = 5
    integer, parameter :: grid = 1, wells = 2, random = 3
    real(c_double), parameter :: start(n) = 1, centre(n) = [2.3d0, 1.1d0], times(k) = [0, 1, 2, 3, 4]
contains
    function misfit(x)
        real(c_double), intent(in) :: x(n)
        real(c_double) :: misfit(k)
        misfit = x(1) + x(2) * times - [1.1d0, 2.9d0, 5.2d0, 6.8d0, 9d0]
    end function

    ! user points to the number of the problem.
    integer(c_int32_t) function objective(x, values, user) bind(c)
        real(c_double), intent(in) :: x(*)
        real(c_double), intent(inout) :: values(*)
        type(c_ptr), value :: user
        integer, pointer :: problem
        integer(c_int64_t), save :: state = 1
        call c_f_pointer(user, problem)
        values(1) = sum((x(:n) - centre)**2)
        if (problem == wells) values(1) = (x(1)**2 - 1)**2 + 0.3d0 * x(1) + x(2)**2
        if (problem == random) then
            state = modulo(state * 1664525 + 1013904223, 2_c_int64_t**32)
            values(1) = 3 + values(1) + 0.35d0 * (real(state, c_double) / 2d0**32 - 0.5d0)
        end if
        objective = FDFS_OK
    end function

    ! user points to the number of the last descent so far.
    integer(c_int32_t) function watch(solver, iteration, user) bind(c)
        integer(fdfs_solver), value :: solver
        integer(c_int32_t), value :: iteration
        type(c_ptr), value :: user
        integer, pointer :: last
        call c_f_pointer(user, last)
        last = max(last, fdfs_descent(solver=solver, index=iteration))
        watch = FDFS_OK
    end function
end module

program released
    use, intrinsic :: iso_c_binding, only: c_loc
    use fdfs
    use problems
    implicit none
    integer, target :: problem, last_descent = 0
    integer(fdfs_solver) :: s
    integer(c_int64_t) :: id(1)
    integer(c_int32_t) :: parts(1), status, indexes(1)
    real(c_double) :: x(n), f
    character(:), allocatable :: text

    call fit()
    call stop_early()
    call searches()
    call tables()
    print '(a)', "all holds"

contains

    subroutine fit()
        real(c_double) :: r(k), jacobian(n, k), covariance(n, n), errors(n), c(1), violation, multipliers(n + 2), fs(1), size
        integer(c_int32_t) :: undetermined(n), active(n + 2), evaluations, best, kind
        call ok(fdfs_create(n=n, x0=start, solver=s))
        call ok(fdfs_set_linear(solver=s, rows=1, matrix=[1d0, 1d0], lower=[-FDFS_INFINITY], upper=[9d0], keep_feasible=[0]))
        call ok(fdfs_set_nonlinear(solver=s, m=1, upper=[10d0]))
        call ok(fdfs_set_residuals(solver=s, k=k))
        call ok(fdfs_set_known(solver=s, count=1, x=[0d0, 2d0], f=misfit([0d0, 2d0]), c=[0d0]))
        call ok(fdfs_set_option_text(solver=s, name="journal", value="run.csv  "))
        call ok(fdfs_set_option(s, "disp", 1d0))
        call ok(fdfs_start(solver=s, combined=1, has_jacobian=0))
        do while (fdfs_ask(solver=s, pause=0, capacity=1, ids=id, parts=parts, x=x) == 1)
            call ok(fdfs_tell_residuals(solver=s, id=id(1), parts=parts(1), k=k, residuals=misfit(x), c=[product(x)]))
        end do
        call ok(fdfs_close(solver=s))
        call expect(fdfs_best(solver=s, x=x, f=f, c=c, violation=violation) == 1, "the fit's success")
        call expect(all(abs(x - [1.06d0, 1.97d0]) < 1d-3) .and. abs(f - 0.091d0) < 1d-5, "the line")
        call expect(fdfs_fit(solver=s, residuals=r, jacobian=jacobian, covariance=covariance, standard_errors=errors, &
                             undetermined=undetermined) == k - n, "the degrees of freedom")
        call expect(all(abs(r - misfit(x)) < 1d-9) .and. all(abs(jacobian(2, :) - times) < 1d-3), "the Jacobian")
        call expect(all(abs(errors - [0.134907d0, 0.055076d0]) < 1d-3) .and. all(undetermined == 0), "the errors")
        call expect(abs(covariance(1, 2) + 0.006067d0) < 1d-4, "the covariance")
        call expect(fdfs_multipliers(solver=s, active=active, multipliers=multipliers) == n + 2, "the multipliers")
        call expect(all(active == 0), "the active constraints")
        call expect(fdfs_history(solver=s, first=1, capacity=1, x=x, f=fs, c=c) > 0, "the history")
        call expect(fdfs_history_residuals(solver=s, first=1, capacity=1, residuals=r) > 0, "the history of residuals")
        call expect(all(abs(r - misfit(x)) < 1d-9) .and. abs(c(1) - product(x)) < 1d-9, "a point of the history")
        call expect(fdfs_filter(solver=s, capacity=1, indexes=indexes) > 0, "the filter")
        call expect(fdfs_iteration(solver=s, index=0, evaluations=evaluations, best=best, f=f, violation=violation, &
                                   frame_size=size, kind=kind) == 1, "an iteration")
        call expect(fdfs_frame(solver=s, index=0, capacity=1, indexes=indexes) >= 0, "a frame")
        call ok(fdfs_log(solver=s, text=text))
        call expect(len(text) > 0, "the table")
        call ok(fdfs_destroy(solver=s))
        call expect(fdfs_journal_header(path="run.csv", name="residuals", capacity=1, values=fs) == 1, "the header")
        call expect(nint(fs(1)) == k, "the header's residuals")
    end subroutine

    subroutine stop_early()
        call ok(fdfs_create(n, start, s))
        call expect(fdfs_ask(s, 0, 1, id, parts, x) == 1, "a request")
        call ok(fdfs_tell(solver=s, id=id(1), parts=FDFS_OBJECTIVE, f=1d0))
        call ok(fdfs_stop(solver=s))
        call expect(fdfs_ask(s, 0, 1, id, parts, x) == 0, "the end")
        call ok(fdfs_status(solver=s, status=status))
        call ok(fdfs_message(solver=s, text=text))
        call expect(status == FDFS_STATUS_STOPPED .and. len(text) > 0, "the status")
        call ok(fdfs_destroy(s))
    end subroutine

    subroutine boxed(which, side)
        integer, intent(in) :: which
        real(c_double), intent(in) :: side
        problem = which
        call ok(fdfs_create(n, start, s))
        call ok(fdfs_set_bounds(solver=s, lower=[-side, -side], upper=[side, side]))
        call ok(fdfs_set_callback(solver=s, parts=FDFS_OBJECTIVE, callback=objective, user=c_loc(problem)))
        call ok(fdfs_set_option(solver=s, name="maxfev", value=1000d0))
    end subroutine

    subroutine searches()
        call boxed(grid, 5d0)
        call ok(fdfs_set_option_vector(solver=s, name="integrality", count=n, values=[1d0, 0d0]))
        call ok(fdfs_set_option_vector(s, "granularity", n, [0d0, 0.25d0]))
        do while (fdfs_step(solver=s) == 1)
        end do
        call expect(fdfs_best(s, x) == 1, "success on the grid")
        call expect(all(abs(x - [2, 1]) <= 0), "the grid")
        call ok(fdfs_destroy(s))

        call boxed(wells, 2d0)
        call ok(fdfs_set_option(s, "global_search", 1d0))
        call ok(fdfs_set_progress(solver=s, progress=watch, user=c_loc(last_descent)))
        call ok(fdfs_solve(solver=s))
        call expect(fdfs_solutions(solver=s, capacity=1, indexes=indexes) >= 1, "the solutions")
        call expect(fdfs_history(s, indexes(1), 1, x) >= 1, "the best solution")
        call expect(all(abs(x - [-1.035579d0, 0d0]) < 1d-2) .and. last_descent > 0, "the deepest well")
        call ok(fdfs_destroy(s))

        call boxed(random, 5d0)
        call ok(fdfs_set_option(s, "stochastic", 1d0))
        call ok(fdfs_solve(s))
        call ok(fdfs_statistic(solver=s, name="f_estimate", value=f))
        call expect(abs(f - 3) < 0.3d0, "the expected f")
        call ok(fdfs_destroy(s))
    end subroutine

    subroutine tables()
        character(:), allocatable :: kind, default_value, doc
        integer(c_int32_t) :: success
        call expect(fdfs_option_info(index=0, name=text, kind=kind, default_value=default_value, doc=doc) == 1, "an option")
        call expect(fdfs_status_info(index=0, status=status, name=text, success=success, message=doc) == 1, "a status")
        call expect(fdfs_step_info(kind=FDFS_STEP_FRAME, name=text) == 1, "a kind of step")
        call expect(text == "frame", "its name")
        call expect(fdfs_check_size(variables=huge(n), constraints=0) == FDFS_ERROR_TOO_LARGE, "the size")
        call expect(len(fdfs_last_error()) > 0, "the error's text")
        call expect(index(fdfs_version(), FDFS_VERSION_VALUE(:2)) == 1, "the version")
        call expect(FDFS_STATUS_STALLED == 11 .and. FDFS_STOP_VALUE == 2, "the constants")
    end subroutine

    subroutine ok(code)
        integer(c_int32_t), intent(in) :: code
        call expect(code == FDFS_OK, "a call")
    end subroutine

    subroutine expect(holds, claim)
        logical, intent(in) :: holds
        character(*), intent(in) :: claim
        if (.not. holds) error stop "wrong: " // claim // "; the last error: " // fdfs_last_error()
    end subroutine

end program
