! Trades the mass of a cantilever tube against its sag. Its material is a choice, its wall comes from
! a stock list, and only carbon has a fibre angle.
program tube
    use fdfs
    implicit none
    character(*), parameter :: materials(0:2) = [character(9) :: "steel", "aluminium", "carbon"]
    integer, parameter :: budget = 150
    integer(fdfs_solver) :: solver
    integer(c_int64_t) :: id(1)
    integer(c_int32_t) :: parts(1), count, front(budget), i
    real(c_double) :: x(4) = [0, 2, 40, 20], f(2), c(1)

    call check(fdfs_create(4, x, solver))
    call check(fdfs_set_bounds(solver, [0d0, 1d0, 15d0, 0d0], [2d0, 6d0, 60d0, 45d0]))
    call check(fdfs_set_option_vector(solver, "categorical", 4, [1d0, 0d0, 0d0, 0d0]))
    call check(fdfs_set_option_vector(solver, "log_scale", 4, [0d0, 0d0, 1d0, 0d0]))
    ! The library counts the variables from 0.
    call check(fdfs_set_values(solver, variable=1, count=6, values=[1d0, 1.5d0, 2d0, 3d0, 4d0, 6d0]))
    call check(fdfs_set_condition(solver, variable=3, choice=0, count=1, values=[2d0]))
    call check(fdfs_set_objectives(solver, 2))
    call check(fdfs_set_nonlinear(solver, 1, upper=[1d0]))
    call check(fdfs_set_option(solver, "maxfev", real(budget, c_double)))
    call check(fdfs_start(solver, combined=1, has_jacobian=0))
    do
        count = fdfs_ask(solver, pause=0, capacity=1, ids=id, parts=parts, x=x)
        call check(count)
        if (count == 0) exit
        call simulate(nint(x(1)), x(2), x(3), x(4), mass=f(1), sag=f(2), stress=c(1))
        call check(fdfs_tell_objectives(solver, id(1), parts(1), 2, f, c))
    end do

    count = fdfs_front(solver, budget, front)
    call check(count)
    do i = 1, count
        call check(fdfs_history(solver, front(i), 1, x))
        call check(fdfs_history_objectives(solver, front(i), 1, f))
        print '(f6.3, " kg sags ", f7.3, " mm: ", a, ", wall ", f3.1)', f, trim(materials(nint(x(1)))), x(2)
    end do
    call check(fdfs_destroy(solver))

contains

    ! The mass is in kg, the sag in mm, and the stress a share of the strength.
    subroutine simulate(material, wall, diameter, angle, mass, sag, stress)
        integer, intent(in) :: material
        real(c_double), intent(in) :: wall, diameter, angle
        real(c_double), intent(out) :: mass, sag, stress
        real(c_double), parameter :: pi = acos(-1d0), length = 1000, load = 200, density(0:2) = [7.85d0, 2.7d0, 1.6d0]
        real(c_double) :: stiffness(0:2), strength(0:2), inertia

        stiffness = [210d3, 70d3, 10d3 + 130d3 * cos(angle * pi / 180)**4]
        strength = [235d0, 240d0, 100 + 400 * sin(angle * pi / 90)]
        inertia = pi / 64 * (diameter**4 - (diameter - 2 * wall)**4)
        mass = density(material) * pi * wall * (diameter - wall) * length / 1d6
        sag = load * length**3 / (3 * stiffness(material) * inertia)
        stress = load * length * diameter / (2 * inertia * strength(material))
    end subroutine

    subroutine check(code)
        integer(c_int32_t), intent(in) :: code
        if (code < 0) error stop fdfs_last_error()
    end subroutine

end program
