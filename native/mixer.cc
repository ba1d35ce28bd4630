// A card's mixer. The calls run on Node's thread pool, since a USB card can take seconds to answer.
// Starting amixer instead would fork the process, which holds up the audio thread.
#include <alsa/asoundlib.h>

#include <functional>
#include <memory>

#include "binding.h"

namespace sallen {
namespace {

// In hundredths of a dB. A fade starts here.
constexpr long faintGain = -3000;

struct Job {
  std::string card;
  std::function<std::string(snd_ctl_t*)> work;
  std::string json = "null";
  napi_deferred deferred = nullptr;
  napi_async_work handle = nullptr;
};

// Resolves to the work's JSON, or to "null" if the card does not open.
napi_value start(napi_env env, napi_value card, std::function<std::string(snd_ctl_t*)> work) {
  auto* job = new Job{"hw:" + std::to_string(toUint(env, card)), std::move(work)};
  const auto execute = [](napi_env, void* data) {
    Job& running = *static_cast<Job*>(data);
    snd_ctl_t* ctl = nullptr;
    if (snd_ctl_open(&ctl, running.card.c_str(), 0) < 0) return;
    running.json = running.work(ctl);
    snd_ctl_close(ctl);
  };
  const auto complete = [](napi_env main, napi_status, void* data) {
    const std::unique_ptr<Job> done(static_cast<Job*>(data));
    napi_resolve_deferred(main, done->deferred, fromString(main, done->json));
    napi_delete_async_work(main, done->handle);
  };
  napi_value promise = nullptr;
  napi_create_promise(env, &job->deferred, &promise);
  napi_create_async_work(env, nullptr, fromString(env, "mixer"), execute, complete, job, &job->handle);
  napi_queue_async_work(env, job->handle);
  return promise;
}

void append(std::string& list, const std::string& item) { list += (list.empty() ? "" : ",") + item; }

// A switch, a number or a menu that may be written, as it stands.
struct Element {
  std::unique_ptr<snd_ctl_elem_info_t, void (*)(snd_ctl_elem_info_t*)> info{nullptr, snd_ctl_elem_info_free};
  std::unique_ptr<snd_ctl_elem_value_t, void (*)(snd_ctl_elem_value_t*)> value{nullptr, snd_ctl_elem_value_free};
  snd_ctl_elem_type_t type = SND_CTL_ELEM_TYPE_NONE;
  // Empty for anything else.
  std::vector<long> values;

  Element(snd_ctl_t* ctl, unsigned id) {
    snd_ctl_elem_info_t* about = nullptr;
    snd_ctl_elem_value_t* now = nullptr;
    snd_ctl_elem_info_malloc(&about);
    snd_ctl_elem_value_malloc(&now);
    info.reset(about);
    value.reset(now);
    snd_ctl_elem_info_set_numid(about, id);
    snd_ctl_elem_value_set_numid(now, id);
    if (snd_ctl_elem_info(ctl, about) < 0 || snd_ctl_elem_info_get_interface(about) != SND_CTL_ELEM_IFACE_MIXER) return;
    type = snd_ctl_elem_info_get_type(about);
    if (type < SND_CTL_ELEM_TYPE_BOOLEAN || type > SND_CTL_ELEM_TYPE_ENUMERATED) return;
    if (!snd_ctl_elem_info_is_writable(about) || snd_ctl_elem_info_is_inactive(about)) return;
    if (snd_ctl_elem_read(ctl, now) < 0) return;
    for (unsigned i = 0; i < snd_ctl_elem_info_get_count(about); i++)
      values.push_back(isMenu() ? static_cast<long>(snd_ctl_elem_value_get_enumerated(now, i))
                                : snd_ctl_elem_value_get_integer(now, i));
  }

  bool isMenu() const { return type == SND_CTL_ELEM_TYPE_ENUMERATED; }
};

// Empty unless the driver says what the values are in dB.
std::string scaleOf(snd_ctl_t* ctl, const Element& element) {
  snd_ctl_elem_id_t* id;
  snd_ctl_elem_id_alloca(&id);
  snd_ctl_elem_info_get_id(element.info.get(), id);
  long lowest = 0, highest = 0, unity = 0, faint = 0, unityGain = 0;
  if (element.type != SND_CTL_ELEM_TYPE_INTEGER || snd_ctl_get_dB_range(ctl, id, &lowest, &highest) < 0) return "";
  if (snd_ctl_convert_from_dB(ctl, id, 0, &unity, -1) < 0) return "";
  snd_ctl_convert_from_dB(ctl, id, faintGain, &faint, -1);
  snd_ctl_convert_to_dB(ctl, id, unity, &unityGain);
  std::string gains;
  for (const long value : element.values) {
    long gain = 0;
    snd_ctl_convert_to_dB(ctl, id, value, &gain);
    append(gains, std::to_string(gain - unityGain) + "e-2");
  }
  return ",\"scale\":{\"db\":[" + gains + "],\"unity\":" + std::to_string(unity) + ",\"faint\":" + std::to_string(faint) + "}";
}

std::string describe(snd_ctl_t* ctl, unsigned id, const Element& element) {
  std::string name = snd_ctl_elem_info_get_name(element.info.get()), values;
  for (char& letter : name)
    if (letter == '"' || letter == '\\' || static_cast<unsigned char>(letter) < ' ') letter = ' ';
  for (const long value : element.values) append(values, std::to_string(value));
  return "{\"id\":" + std::to_string(id) + ",\"name\":\"" + name +
         "\",\"index\":" + std::to_string(snd_ctl_elem_info_get_index(element.info.get())) + ",\"values\":[" + values +
         "]" + scaleOf(ctl, element) + "}";
}

napi_value readMixer(napi_env env, napi_callback_info info) {
  return start(env, arguments<1>(env, info)[0], [](snd_ctl_t* ctl) {
    snd_ctl_elem_list_t* list;
    snd_ctl_elem_list_alloca(&list);
    std::string controls;
    if (snd_ctl_elem_list(ctl, list) >= 0 && snd_ctl_elem_list_alloc_space(list, snd_ctl_elem_list_get_count(list)) >= 0)
      snd_ctl_elem_list(ctl, list);
    for (unsigned i = 0; i < snd_ctl_elem_list_get_used(list); i++) {
      const unsigned id = snd_ctl_elem_list_get_numid(list, i);
      const Element element(ctl, id);
      if (!element.values.empty()) append(controls, describe(ctl, id, element));
    }
    snd_ctl_elem_list_free_space(list);
    return "[" + controls + "]";
  });
}

std::vector<long> toLongs(napi_env env, napi_value array) {
  std::vector<long> numbers;
  for (const napi_value each : toValues(env, array)) numbers.push_back(static_cast<int32_t>(toUint(env, each)));
  return numbers;
}

napi_value moveControl(napi_env env, napi_callback_info info) {
  const auto given = arguments<4>(env, info);
  return start(env, given[0], [id = toUint(env, given[1]), from = toLongs(env, given[2]),
                               to = toLongs(env, given[3])](snd_ctl_t* ctl) -> std::string {
    const Element element(ctl, id);
    if (element.values != from || to.size() != from.size()) return "false";
    for (unsigned i = 0; i < to.size(); i++) {
      if (element.isMenu()) snd_ctl_elem_value_set_enumerated(element.value.get(), i, to[i]);
      else snd_ctl_elem_value_set_integer(element.value.get(), i, to[i]);
    }
    return snd_ctl_elem_write(ctl, element.value.get()) < 0 ? "false" : "true";
  });
}

}  // namespace

void defineMixer(napi_env env, napi_value exports) {
  define(env, exports, "readMixer", readMixer);
  define(env, exports, "moveControl", moveControl);
}

}  // namespace sallen
