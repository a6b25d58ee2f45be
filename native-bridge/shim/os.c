#ifndef _WIN32
#define _GNU_SOURCE
#endif
#include "os.h"

#include <stdlib.h>

/*
 * WebKit lays out nested elements by recursion, and secondary threads get as little as 512 kB by default. Unused stack
 * is free, except on Windows: there JavaScriptCore touches every page of it around each call from the host.
 */
#ifdef _WIN32
#define STACK_BYTES (2u << 20)
#else
#define STACK_BYTES (64u << 20)
#endif

static void (*thread_body)(void);

#ifdef _WIN32

void os_lock(Mutex* mutex) { AcquireSRWLockExclusive(mutex); }
void os_unlock(Mutex* mutex) { ReleaseSRWLockExclusive(mutex); }
void os_wait(Condition* condition, Mutex* mutex) { SleepConditionVariableSRW(condition, mutex, INFINITE, 0); }
void os_wake(Condition* condition) { WakeAllConditionVariable(condition); }
void os_yield(void) { SwitchToThread(); }

void os_wait_for(Condition* condition, Mutex* mutex, double milliseconds) {
  SleepConditionVariableSRW(condition, mutex, (DWORD)milliseconds + 1, 0);
}

/* The entry point where the library is linked without a C runtime's start-up code, of which it needs none. */
BOOL WINAPI hp_attach(HINSTANCE self, DWORD reason, void* reserved) {
  (void)self, (void)reason, (void)reserved;
  return TRUE;
}

static DWORD WINAPI enter_thread(void* unused) {
  (void)unused;
  thread_body();
  return 0;
}

bool os_start_thread(void (*run)(void)) {
  HMODULE self;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, (LPCSTR)&thread_body,
                     &self);
  thread_body = run;
  return CreateThread(NULL, STACK_BYTES, enter_thread, NULL, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL) != NULL;
}

double os_now(void) {
  LARGE_INTEGER count, frequency;
  QueryPerformanceCounter(&count);
  QueryPerformanceFrequency(&frequency);
  return (double)count.QuadPart * 1e3 / (double)frequency.QuadPart;
}

void* os_open_library(const char* path, const char** error) {
  static wchar_t wide[32768];
  static char message[512];
  MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, sizeof wide / sizeof *wide);
  HMODULE library = LoadLibraryExW(wide, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
  if (!library) {
    DWORD flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS;
    FormatMessageA(flags, NULL, GetLastError(), 0, message, sizeof message, NULL);
    *error = message;
  }
  return library;
}

void* os_find_symbol(void* library, const char* name) { return (void*)GetProcAddress(library, name); }

HP_EXPORT void hp_set_variable(const char* name, const char* value) {
  SetEnvironmentVariableA(name, value);
  _putenv_s(name, value ? value : "");
}

#else

#include <dlfcn.h>
#include <sched.h>
#include <time.h>

void os_lock(Mutex* mutex) { pthread_mutex_lock(mutex); }
void os_unlock(Mutex* mutex) { pthread_mutex_unlock(mutex); }
void os_wait(Condition* condition, Mutex* mutex) { pthread_cond_wait(condition, mutex); }
void os_wake(Condition* condition) { pthread_cond_broadcast(condition); }
void os_yield(void) { sched_yield(); }

void os_wait_for(Condition* condition, Mutex* mutex, double milliseconds) {
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  long long nanoseconds = until.tv_nsec + (long long)(milliseconds * 1e6);
  until.tv_sec += (time_t)(nanoseconds / 1000000000);
  until.tv_nsec = (long)(nanoseconds % 1000000000);
  pthread_cond_timedwait(condition, mutex, &until);
}

static void* enter_thread(void* unused) {
  thread_body();
  return unused;
}

bool os_start_thread(void (*run)(void)) {
  pthread_attr_t attributes;
  pthread_t thread;
  Dl_info self;
  if (dladdr(&thread_body, &self)) dlopen(self.dli_fname, RTLD_NOW | RTLD_NODELETE);
  thread_body = run;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  bool started = pthread_create(&thread, &attributes, enter_thread, NULL) == 0;
  pthread_attr_destroy(&attributes);
  return started;
}

double os_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

void* os_open_library(const char* path, const char** error) {
  void* library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!library) *error = dlerror();
  return library;
}

void* os_find_symbol(void* library, const char* name) { return dlsym(library, name); }

/* A worker thread's `process.env` is a copy, which the engine would never see. NULL removes the variable. */
HP_EXPORT void hp_set_variable(const char* name, const char* value) {
  if (value) setenv(name, value, 1);
  else unsetenv(name);
}

#endif
