#include "jack_ports.h"

#include <jack/jack.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

#include "interpose.h"
#include "jack_guard.h"

namespace {

// What PortAudio is told that the stand-in's ports are, while it opens a stream.
const char* standInPort = nullptr;
uint32_t standInChannels = 0;

// As libjack does it: the caller frees the list, but not the names.
const char** repeated(const char* name, uint32_t count) {
  const char** names = static_cast<const char**>(calloc(count + 1, sizeof name));
  if (names) std::fill_n(names, count, name);
  return names;
}

std::string firstAlias(const jack_port_t* port) {
  std::vector<char> first(jack_port_name_size() + 1), second(first.size());
  char* const aliases[] = {first.data(), second.data()};
  return jack_port_get_aliases(port, aliases) > 0 ? first.data() : "";
}

}  // namespace

// PortAudio asks for all ports to learn the clients' names, and after that for each client's own.
INTERPOSE const char** jack_get_ports(jack_client_t*, const char* pattern, const char*, unsigned long) {
  if (standInPort) return repeated(standInPort, standInChannels);
  return pattern && *pattern ? nullptr : repeated("graph:any", 1);
}

INTERPOSE int jack_connect(jack_client_t*, const char*, const char*) { return 0; }

namespace sallen::jack {

std::vector<Port> ports() {
  std::vector<Port> found;
  borrowClient([&](jack_client_t* own) {
    const char** names = REAL(jack_get_ports)(own, "", JACK_DEFAULT_AUDIO_TYPE, 0);
    for (const char** name = names; name && *name; name++) {
      const jack_port_t* port = jack_port_by_name(own, *name);
      if (!port || jack_port_is_mine(own, port)) continue;
      const int flags = jack_port_flags(port);
      // The low half of a port's UUID is its number plus one.
      const uint32_t serial = static_cast<uint32_t>(jack_port_uuid(port)) - 1;
      found.push_back({*name, firstAlias(port), serial, (flags & JackPortIsOutput) != 0,
                       (flags & JackPortIsPhysical) != 0, jack_port_connected(port) > 0});
    }
    if (names) jack_free(names);
  });
  return found;
}

void openStandIn(const std::string& anyPort, uint32_t channels, const std::function<void()>& openStream) {
  standInPort = anyPort.c_str();
  standInChannels = channels;
  openStream();
  standInPort = nullptr;
}

bool connect(const Link& link) {
  if (!client()) return false;
  const std::string own = jack_get_client_name(client()) + std::string(link.isInput ? ":in_" : ":out_") +
                          std::to_string(link.channel);
  watch(link.port);
  const int error = link.isInput ? REAL(jack_connect)(client(), link.port.c_str(), own.c_str())
                                 : REAL(jack_connect)(client(), own.c_str(), link.port.c_str());
  return error == 0 || error == EEXIST;
}

}  // namespace sallen::jack

// PipeWire names a program after its executable, which is Node.
struct pw_context;
struct pw_core;
struct pw_properties;
extern "C" int pw_properties_set(pw_properties*, const char* key, const char* value);

INTERPOSE pw_core* pw_context_connect(pw_context* context, pw_properties* properties, size_t userDataSize) {
  if (properties) REAL(pw_properties_set)(properties, "application.name", "sallen");
  return REAL(pw_context_connect)(context, properties, userDataSize);
}
