-- Plays the plug-in in Ardour, which has no screen here, and prints the peak of its output for each preset.
-- usage: ardour-lua lv2-ardour.lua FOLDER URI PRESET...
local backend = AudioEngine:set_backend("None (Dummy)", "", "")
backend:set_device_name("Uniform White Noise")
create_session(arg[1] .. "/session", "session", 48000)
local track = Session:new_audio_track(2, 2, nil, 1, "", ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true):front()
track:monitoring_control():set_value(1, PBD.GroupControlDisposition.NoGroup)
local insert = ARDOUR.LuaAPI.new_plugin(Session, arg[2], ARDOUR.PluginType.LV2, "")
assert(track:add_processor_by_index(insert, 0, nil, true) == 0)
local plugin = insert:to_insert():plugin(0)
for n = 3, #arg do
  assert(plugin:load_preset(plugin:preset_by_label(arg[n])))
  sleep(2)
  track:peak_meter():reset_max()
  sleep(1)
  print("peak", arg[n], track:peak_meter():meter_level(0, ARDOUR.MeterType.MeterMaxPeak))
end
close_session()
