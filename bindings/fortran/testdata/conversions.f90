! Checks what the module adds to the C functions: strings, and arguments that are left out.
module watcher
    use, intrinsic :: iso_c_binding, only: c_f_pointer
    use fdfs
    implicit none
contains
    ! Stops the run at the iteration that user points to.
    integer(c_int32_t) function watch(solver, iteration, user) bind(c)
        integer(fdfs_solver), value :: solver
        integer(c_int32_t), value :: iteration
        type(c_ptr), value :: user
        integer, pointer :: last
        call c_f_pointer(user, last)
        if (fdfs_iteration(solver, iteration) /= 1) error stop "the iteration has no record"
        watch = merge(FDFS_STOP_VALUE, FDFS_OK, iteration >= last)
    end function

    integer(c_int32_t) function parabola(x, values, user) bind(c)
        use, intrinsic :: iso_c_binding, only: c_associated
        real(c_double), intent(in) :: x(*)
        real(c_double), intent(inout) :: values(*)
        type(c_ptr), value :: user
        if (c_associated(user)) error stop "user is not NULL"
        values(1) = (x(1) - 3)**2
        parabola = FDFS_OK
    end function
end module

program conversions
    use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
    use, intrinsic :: iso_c_binding, only: c_loc
    use fdfs
    use watcher
    implicit none
    character(40) :: padded = "journal"
    character(:), allocatable :: text
    integer(fdfs_solver) :: s
    integer(c_int32_t) :: status
    integer, target :: last = 1
    real(c_double) :: variables(1)

    if (fdfs_version() /= FDFS_VERSION_VALUE) error stop "the version"
    if (len(fdfs_last_error()) /= 0) error stop "an empty string"
    if (ieee_is_finite(FDFS_INFINITY) .or. FDFS_INFINITY < 0) error stop "infinity"
    call expect(1, fdfs_step_info(FDFS_STEP_FRAME, text))
    if (text /= "frame" .or. len(text) /= 5) error stop "text that comes back"
    call expect(1, fdfs_option_info(0, doc=text))
    if (index(text, " ") == 0) error stop "one text of several"
    call expect(FDFS_ERROR_HANDLE, fdfs_message(0_fdfs_solver, text))
    if (len(text) /= 0) error stop "text after an error"

    call expect(FDFS_OK, fdfs_create(1, [0d0], s))
    call expect(FDFS_ERROR_UNKNOWN_OPTION, fdfs_set_option(s, "maxfevs", 1d0))
    if (index(fdfs_last_error(), "maxfevs") == 0) error stop "the text of an error"
    call expect(FDFS_OK, fdfs_set_option_text(s, padded, "a run.csv   "))
    call expect(FDFS_ERROR_INVALID, fdfs_set_names(s, "variables", 2, [character(8) :: "a", "b"]))
    call expect(FDFS_OK, fdfs_set_names(s, "variables", 1, [character(20) :: "span, in m", "not counted"]))
    call expect(FDFS_OK, fdfs_set_names(s, "objective", 1, ["mass"]))
    call expect(FDFS_OK, fdfs_set_callback(s, FDFS_OBJECTIVE, parabola, c_null_ptr))
    call expect(FDFS_OK, fdfs_set_progress(s, watch, c_loc(last)))
    call expect(FDFS_OK, fdfs_solve(s))
    call expect(FDFS_OK, fdfs_status(s, status))
    call expect(FDFS_STATUS_STOPPED, status)
    call expect(FDFS_OK, fdfs_destroy(s))
    call expect(1, fdfs_journal_header("a run.csv", "variables", 1, variables))
    call expect(1, nint(variables(1)))
    call expect(1, fdfs_journal_name("a run.csv", "variables", 0, text))
    if (text /= "span, in m" .or. len(text) /= 10) error stop "a padded name"
    call expect(1, fdfs_journal_name("a run.csv", "objective", 0, text))
    if (text /= "mass") error stop "a name that fills its string"

contains

    subroutine expect(wanted, code)
        integer(c_int32_t), intent(in) :: wanted, code
        if (code == wanted) return
        print *, "wanted", wanted, "and got", code
        error stop fdfs_last_error()
    end subroutine

end program
