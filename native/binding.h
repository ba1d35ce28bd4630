#pragma once
#include <node_api.h>

#include <array>
#include <string>
#include <vector>

// Helpers for Node-API. The one caller is src/daemon/native.ts, whose types stand in for checks here.
namespace sallen {

template <size_t Count>
std::array<napi_value, Count> arguments(napi_env env, napi_callback_info info) {
  std::array<napi_value, Count> values{};
  size_t count = Count;
  napi_get_cb_info(env, info, &count, values.data(), nullptr, nullptr);
  return values;
}

inline napi_value property(napi_env env, napi_value object, const char* name) {
  napi_value value = nullptr;
  napi_get_named_property(env, object, name, &value);
  return value;
}

inline uint32_t toUint(napi_env env, napi_value value) {
  uint32_t number = 0;
  napi_get_value_uint32(env, value, &number);
  return number;
}

inline napi_value fromUint(napi_env env, uint32_t number) {
  napi_value value = nullptr;
  napi_create_uint32(env, number, &value);
  return value;
}

// The elements of a typed array that is a property of `object`.
template <typename Element>
struct View {
  Element* data = nullptr;
  size_t length = 0;

  View(napi_env env, napi_value object, const char* name) {
    void* start = nullptr;
    napi_get_typedarray_info(env, property(env, object, name), nullptr, &length, &start, nullptr, nullptr);
    data = static_cast<Element*>(start);
  }
};

inline std::string toString(napi_env env, napi_value value) {
  size_t length = 0;
  napi_get_value_string_utf8(env, value, nullptr, 0, &length);
  std::string text(length, '\0');
  napi_get_value_string_utf8(env, value, text.data(), length + 1, &length);
  return text;
}

inline bool toBool(napi_env env, napi_value value) {
  bool truth = false;
  napi_get_value_bool(env, value, &truth);
  return truth;
}

inline std::vector<napi_value> toValues(napi_env env, napi_value array) {
  std::vector<napi_value> values;
  for (uint32_t i = 0, count = toUint(env, property(env, array, "length")); i < count; i++) {
    napi_value element = nullptr;
    napi_get_element(env, array, i, &element);
    values.push_back(element);
  }
  return values;
}

inline std::vector<std::string> toStrings(napi_env env, napi_value array) {
  std::vector<std::string> texts;
  for (const napi_value element : toValues(env, array)) texts.push_back(toString(env, element));
  return texts;
}

inline napi_value fromString(napi_env env, const std::string& text) {
  napi_value value = nullptr;
  napi_create_string_utf8(env, text.data(), text.size(), &value);
  return value;
}

inline napi_value fail(napi_env env, const std::string& message) {
  napi_throw_error(env, nullptr, message.c_str());
  return nullptr;
}

inline void define(napi_env env, napi_value exports, const char* name, napi_callback callback) {
  napi_value function = nullptr;
  napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, nullptr, &function);
  napi_set_named_property(env, exports, name, function);
}

void defineDevices(napi_env env, napi_value exports);
void defineStream(napi_env env, napi_value exports);
void definePlay(napi_env env, napi_value exports);
void defineProcess(napi_env env, napi_value exports);
void defineSequencer(napi_env env, napi_value exports);
void defineMixer(napi_env env, napi_value exports);
void defineInput(napi_env env, napi_value exports);

}  // namespace sallen
