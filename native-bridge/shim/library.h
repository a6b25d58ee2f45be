/* The functions that the shim calls. They are looked up at run time, so it compiles without the SDK's headers. */
#pragma once

#include "layouts.h"
#include "records.h"

#define ULTRALIGHT_FUNCTIONS(F)                                                                        \
  F(Handle, CreateConfig, void)                                                                        \
  F(void, DestroyConfig, Handle)                                                                       \
  F(Handle, CreateRenderer, Handle)                                                                    \
  F(Handle, CreateSession, Handle, bool, Handle)                                                       \
  F(void, DestroySession, Handle)                                                                      \
  F(void, Update, Handle)                                                                              \
  F(void, RefreshDisplay, Handle, uint32_t)                                                            \
  F(void, Render, Handle)                                                                              \
  F(Handle, CreateStringUTF8, const char*, size_t)                                                     \
  F(void, DestroyString, Handle)                                                                       \
  F(const char*, StringGetData, Handle)                                                                \
  F(size_t, StringGetLength, Handle)                                                                   \
  F(void, StringAssignCString, Handle, const char*)                                                    \
  F(Handle, CreateBuffer, void*, size_t, void*, void (*)(void*, void*))                                \
  F(void, PlatformSetLogger, Logger)                                                                   \
  F(void, PlatformSetFileSystem, FileSystem)                                                           \
  F(void, EnablePlatformFontLoader, void)                                                              \
  F(void, PlatformSetFontLoader, FontLoader)                                                           \
  F(Handle, FontFileCreateFromBuffer, Handle)                                                          \
  F(void, DestroyBuffer, Handle)                                                                       \
  F(Handle, CreateBitmap, uint32_t, uint32_t, int)                                                     \
  F(void, DestroyBitmap, Handle)                                                                       \
  F(Handle, CreateImageSourceFromTexture, uint32_t, uint32_t, uint32_t, Rect, Handle)                  \
  F(void, DestroyImageSource, Handle)                                                                  \
  F(void, ImageSourceInvalidate, Handle)                                                               \
  F(void, ImageSourceProviderAddImageSource, Handle, Handle)                                           \
  F(void, ImageSourceProviderRemoveImageSource, Handle)                                                \
  F(void, SetGamepadDetails, Handle, uint32_t, Handle, uint32_t, uint32_t)                             \
  F(Handle, CreateGamepadEvent, uint32_t, int)                                                         \
  F(void, FireGamepadEvent, Handle, Handle)                                                            \
  F(void, DestroyGamepadEvent, Handle)                                                                 \
  F(Handle, CreateGamepadAxisEvent, uint32_t, uint32_t, double)                                        \
  F(void, FireGamepadAxisEvent, Handle, Handle)                                                        \
  F(void, DestroyGamepadAxisEvent, Handle)                                                             \
  F(Handle, CreateGamepadButtonEvent, uint32_t, uint32_t, double)                                      \
  F(void, FireGamepadButtonEvent, Handle, Handle)                                                      \
  F(void, DestroyGamepadButtonEvent, Handle)                                                           \
  F(void, ViewCreateLocalInspectorView, Handle)                                                        \
  F(uint32_t, BitmapGetWidth, Handle)                                                                  \
  F(uint32_t, BitmapGetHeight, Handle)                                                                 \
  F(uint32_t, BitmapGetRowBytes, Handle)                                                               \
  F(uint32_t, BitmapGetFormat, Handle)                                                                 \
  F(bool, BitmapIsEmpty, Handle)                                                                       \
  F(void*, BitmapLockPixels, Handle)                                                                   \
  F(void, BitmapUnlockPixels, Handle)                                                                  \
  F(Handle, BitmapSurfaceGetBitmap, Handle)                                                            \
  F(IntRect, SurfaceGetDirtyBounds, Handle)                                                            \
  F(void, SurfaceClearDirtyBounds, Handle)                                                             \
  F(Handle, CreateViewConfig, void)                                                                    \
  F(void, DestroyViewConfig, Handle)                                                                   \
  F(Handle, CreateView, Handle, uint32_t, uint32_t, Handle, Handle)                                    \
  F(void, DestroyView, Handle)                                                                         \
  F(void, ViewResize, Handle, uint32_t, uint32_t)                                                      \
  F(void, ViewSetDeviceScale, Handle, double)                                                          \
  F(RenderTarget, ViewGetRenderTarget, Handle)                                                         \
  F(Handle, ViewGetSurface, Handle)                                                                    \
  F(bool, ViewIsLoading, Handle)                                                                       \
  F(bool, ViewHasInputFocus, Handle)                                                                   \
  F(bool, ViewCanGoBack, Handle)                                                                       \
  F(bool, ViewCanGoForward, Handle)                                                                    \
  F(Handle, ViewLockJSContext, Handle)                                                                 \
  F(void, ViewUnlockJSContext, Handle)                                                                 \
  F(Handle, CreateMouseEvent, int, int, int, int)                                                      \
  F(void, ViewFireMouseEvent, Handle, Handle)                                                          \
  F(void, DestroyMouseEvent, Handle)                                                                   \
  F(void, ViewFireScrollEvent, Handle, Handle)                                                         \
  F(void, DestroyScrollEvent, Handle)                                                                  \
  F(Handle, CreateKeyEvent, int, uint32_t, int, int, Handle, Handle, bool, bool, bool)                 \
  F(void, ViewFireKeyEvent, Handle, Handle)                                                            \
  F(void, DestroyKeyEvent, Handle)

#define ULTRALIGHT_2_FUNCTIONS(F)                                   \
  F(Color, ColorParse, const char*)                                 \
  F(void, ViewResizeWithScale, Handle, uint32_t, uint32_t, double)  \
  F(Handle, ViewGetEditor, Handle)                                  \
  F(bool, EditorInsertText, Handle, Handle)                         \
  F(uint32_t, SurfaceGetDirtyRectCount, Handle)                     \
  F(IntRect, SurfaceGetDirtyRect, Handle, uint32_t)                 \
  F(Handle, CreateClipboardDataFromText, Handle)                    \
  F(Handle, ClipboardDataGetText, Handle, Handle)

typedef Handle (*NativeFunction)(Handle context, Handle function, Handle self, size_t count, const Handle* arguments,
                                 Handle* exception);

typedef void (*Release)(void* bytes, void* user_data);

#define JAVASCRIPT_CORE_FUNCTIONS(F)                                                      \
  F(Handle, StringCreateWithCharacters, const void*, size_t)                              \
  F(void, StringRelease, Handle)                                                          \
  F(Handle, EvaluateScript, Handle, Handle, Handle, Handle, int, Handle*)                 \
  F(Handle, ContextGetGlobalContext, Handle)                                              \
  F(Handle, ContextGetGroup, Handle)                                                      \
  F(Handle, GlobalContextRetain, Handle)                                                  \
  F(void, GlobalContextRelease, Handle)                                                   \
  F(Handle, ValueMakeNumber, Handle, double)                                              \
  F(double, ValueToNumber, Handle, Handle, Handle*)                                       \
  F(int, ValueGetTypedArrayType, Handle, Handle, Handle*)                                 \
  F(bool, ValueIsObject, Handle, Handle)                                                  \
  F(void, ValueProtect, Handle, Handle)                                                   \
  F(void, ValueUnprotect, Handle, Handle)                                                 \
  F(Handle, ObjectMakeFunctionWithCallback, Handle, Handle, NativeFunction)               \
  F(Handle, ObjectCallAsFunction, Handle, Handle, Handle, size_t, const Handle*, Handle*) \
  F(Handle, ObjectMakeTypedArray, Handle, int, size_t, Handle*)                           \
  F(Handle, ObjectMakeArrayBufferWithBytesNoCopy, Handle, void*, size_t, Release, void*, Handle*) \
  F(void*, ObjectGetTypedArrayBytesPtr, Handle, Handle, Handle*)                          \
  F(size_t, ObjectGetTypedArrayByteLength, Handle, Handle, Handle*)

#define DECLARE_FUNCTION(result, name, ...) result (*name)(__VA_ARGS__);

extern struct Ultralight {
  uint32_t major;
  ULTRALIGHT_FUNCTIONS(DECLARE_FUNCTION)
  ULTRALIGHT_2_FUNCTIONS(DECLARE_FUNCTION)
  /* These differ between versions, so each caller casts them. */
  void *CreateScrollEvent, *PlatformSetGPUDriver, *PlatformSetClipboard;
} ul;

extern struct JavaScriptCore {
  JAVASCRIPT_CORE_FUNCTIONS(DECLARE_FUNCTION)
} js;

static inline Span string_span(Handle string) { return (Span){ul.StringGetData(string), ul.StringGetLength(string)}; }
static inline Handle make_string(const char* text) { return ul.CreateStringUTF8(text, strlen(text)); }
/* A buffer that frees `data` when Ultralight is done with it. */
Handle buffer_owning(void* data, size_t size);

void open_library(const char* path);
void bind_functions(void);
/* NULL if no library has it. */
void* find_function(const char* name);
/* The same, but a missing function is reported. */
void* require_function(const char* name);
