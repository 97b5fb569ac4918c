# Finds the shared library, or builds it.

const PROJECT = joinpath(dirname(@__DIR__), "Project.toml")
include_dependency(PROJECT)
const RELEASE = VersionNumber(match(r"^version = \"(.*)\""m, read(PROJECT, String))[1])

const LIBRARY = Ref(C_NULL)
const LOADING = ReentrantLock()

"The loaded library. Once there is one this takes no lock, so finalizers may call it."
function library()::Ptr{Cvoid}
    LIBRARY[] == C_NULL || return LIBRARY[]
    lock(LOADING) do
        LIBRARY[] == C_NULL && (LIBRARY[] = load(locate()))
    end
    return LIBRARY[]
end

function locate()::String
    chosen = get(ENV, "FDFS_LIBRARY", "")
    isempty(chosen) || return chosen
    clone = dirname(dirname(dirname(realpath(PROJECT))))
    if isdir(joinpath(clone, "capi", "build"))
        built = joinpath(first(DEPOT_PATH), "fdfs", fingerprint(clone), "libfdfs.$dlext")
        isfile(built) && return built
        Sys.which("go") === nothing || return build(clone, built)
    end
    return installed_name(Sys.KERNEL)
end

"The name under which a system's loader finds the library of `make install`."
function installed_name(kernel::Symbol)::String
    Sys.iswindows(kernel) && return "fdfs.dll"
    return Sys.isapple(kernel) ? "libfdfs.$(RELEASE.major).dylib" : "libfdfs.so.$(RELEASE.major)"
end

"Names the state of the sources, so that an updated clone gets a new library."
function fingerprint(clone::String)::String
    digests = sha256(Sys.MACHINE * read(joinpath(clone, "go.mod"), String))
    for top in ("core", "capi", "include"), (folder, _, files) in walkdir(joinpath(clone, top))
        for file in files
            append!(digests, sha256(read(joinpath(folder, file))))
        end
    end
    return bytes2hex(sha256(digests)[1:8])
end

function build(clone::String, output::String)::String
    @info "Building the fdfs library, once for this state of the clone" output
    log = IOBuffer()
    command = Cmd(`go run ./capi/build $(abspath(output))`; dir = clone)
    success(pipeline(command; stdout = log, stderr = log)) || no_library(String(take!(log)))
    return output
end

function load(path::String)::Ptr{Cvoid}
    handle, version = try
        opened = dlopen(path)
        opened, dlsym(opened, :fdfs_version)
    catch cause
        cause isa ErrorException ? no_library(cause.msg) : rethrow()
    end
    found = VersionNumber(unsafe_string(ccall(version, Cstring, ())))
    if found.major != RELEASE.major || found.minor < RELEASE.minor
        no_library("$path is release $found, and this package is release $RELEASE")
    end
    return handle
end

no_library(cause::String) = throw(SolverError(:library, """
    cannot load the fdfs library: $(strip(cause))
    Do one of these:
    - put Go and a C compiler on the PATH, and add the package from a clone of fdfs with Pkg.develop;
    - run `make install` in a clone;
    - run `make lib` in a clone, and set FDFS_LIBRARY to the path of build/libfdfs.$dlext."""))
