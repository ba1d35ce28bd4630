#pragma once
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

// PortAudio takes each JACK client for a device, and finds its ports by using its name as a pattern. A card
// may be several clients, and a name may be no pattern. So PortAudio is shown one stand-in device and connects
// nothing, and the ports are listed and connected here.
namespace sallen::jack {

struct Port {
  std::string name;
  std::string alias;
  // Under PipeWire, the port's object.serial.
  uint32_t serial;
  // Sound comes out of it, so it can be an input of ours.
  bool isSource;
  bool isPhysical;
  bool isConnected;
};

// A connection between a channel of the stream and another client's port.
struct Link {
  bool isInput;
  uint32_t channel;
  std::string port;
};

// The other clients' audio ports, in the server's order. Empty without a server. Any thread.
std::vector<Port> ports();

// Calls `openStream`, in which PortAudio may open so many channels of the stand-in device. `anyPort` must exist.
void openStandIn(const std::string& anyPort, uint32_t channels, const std::function<void()>& openStream);

// Returns false if the server refuses.
bool connect(const Link& link);

}  // namespace sallen::jack
