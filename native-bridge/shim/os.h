/* Threads, clocks and shared libraries, for POSIX and Windows. */
#pragma once

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#define HP_EXPORT __declspec(dllexport)
typedef SRWLOCK Mutex;
typedef CONDITION_VARIABLE Condition;
#define MUTEX_INIT SRWLOCK_INIT
#define CONDITION_INIT CONDITION_VARIABLE_INIT
#else
#include <pthread.h>
#define HP_EXPORT __attribute__((visibility("default")))
typedef pthread_mutex_t Mutex;
typedef pthread_cond_t Condition;
#define MUTEX_INIT PTHREAD_MUTEX_INITIALIZER
#define CONDITION_INIT PTHREAD_COND_INITIALIZER
#endif

#include <stdbool.h>

void os_lock(Mutex* mutex);
void os_unlock(Mutex* mutex);
void os_wait(Condition* condition, Mutex* mutex);
void os_wait_for(Condition* condition, Mutex* mutex, double milliseconds);
void os_wake(Condition* condition);
/* Lets any other thread have this core. */
void os_yield(void);
/* Starts a thread that is never joined, and pins this library: koffi would unload it under the thread at exit. */
bool os_start_thread(void (*run)(void));
/* Monotonic milliseconds. */
double os_now(void);
/* Returns NULL and sets `error` if the library cannot be loaded. */
void* os_open_library(const char* path, const char** error);
void* os_find_symbol(void* library, const char* name);
