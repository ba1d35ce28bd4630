#pragma once
#include <dlfcn.h>

// PortAudio is loaded as a dependency of this addon, so the dynamic linker looks here first for the
// functions that it calls. INTERPOSE defines such a function, and REAL is the one that it hides.
#define INTERPOSE extern "C" __attribute__((visibility("default")))
#define REAL(name) reinterpret_cast<decltype(&name)>(dlsym(RTLD_NEXT, #name))
