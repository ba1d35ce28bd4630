#include "binding.h"

NAPI_MODULE_INIT() {
  sallen::defineDevices(env, exports);
  sallen::defineStream(env, exports);
  sallen::definePlay(env, exports);
  sallen::defineProcess(env, exports);
  sallen::defineSequencer(env, exports);
  sallen::defineInput(env, exports);
  sallen::defineMixer(env, exports);
  return exports;
}
