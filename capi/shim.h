/* What the C and Go halves of the library share. None of it is public. */
#ifndef FDFS_SHIM_H
#define FDFS_SHIM_H

#include <fdfs.h>

#if defined(__x86_64__)
typedef unsigned int float_mode;
#else
#include <fenv.h>
typedef fenv_t float_mode;
#endif

/* cgo drops const, so the exports name these types and the generator spells them out. */
typedef const double const_double;
typedef const int32_t const_int32_t;
typedef const char const_char;
typedef const char *const const_text;

/* One call of user code that the loop is to make. */
typedef struct {
    fdfs_callback function;
    fdfs_progress progress;
    uintptr_t user;
    int64_t id; /* of the request, or the index of the iteration */
    int32_t parts, wanted;   /* what the function computes, and what the request still needs */
    int32_t inputs, outputs; /* the lengths of x and of values */
} shim_call;

/* host.c. Go runs only between shim_enter and shim_leave. */
float_mode shim_enter(void);
void shim_leave(float_mode host);
void shim_protect_handlers(void);

#define IN_GO(call)                      \
    __extension__({                      \
        float_mode host_ = shim_enter(); \
        int32_t code_ = (call);          \
        shim_leave(host_);               \
        code_;                           \
    })

/* text.c. Each thread holds one string of each kind. shim_fail returns the code. */
int32_t shim_fail(int32_t code, const char *message);
const char *shim_last_error(void);
const char *shim_keep_text(char *allocated);

/* fork.c. In a forked child this copy's Go runtime is dead, and calls go to a fresh copy of the
 * library. shim_forward finds a function there, or sets the error text and gives NULL.
 * shim_relay returns that function's code, and takes over the text of an error. */
#ifdef _WIN32
#define shim_forked() 0
#define shim_forward(name) 0
#define shim_relay(code) (code)
#else
int shim_forked(void);
void *shim_forward(const char *name);
int32_t shim_relay(int32_t code);
#endif

/* loop.c */
int32_t shim_step(fdfs_solver solver);
int32_t shim_solve(fdfs_solver solver);

#endif
