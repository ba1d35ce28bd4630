# Is a keyboard of the given name, with auto-repeat and a Caps Lock LED, until its input ends.
# Each line of input is a key's code and a value. Perl, since every Debian has it and Node has no ioctl.
use strict;
my ($SET_EVBIT, $SET_KEYBIT, $SET_LEDBIT, $CREATE) = (0x40045564, 0x40045565, 0x40045569, 0x5501);
my ($EV_KEY, $EV_LED, $EV_REP, $LED_CAPSL, $BUS_BLUETOOTH) = (1, 17, 20, 1, 5);

open(my $uinput, '+<', '/dev/uinput') or die "/dev/uinput: $!";
ioctl($uinput, $SET_EVBIT, 0 + $_) or die $! for $EV_KEY, $EV_LED, $EV_REP;
ioctl($uinput, $SET_KEYBIT, 0 + $_) or die $! for 1 .. 111;
ioctl($uinput, $SET_LEDBIT, $LED_CAPSL) or die $!;
syswrite($uinput, pack('Z80 S4 L x1024', $ARGV[0], $BUS_BLUETOOTH, 1, 1, 1, 0)) or die $!;
ioctl($uinput, $CREATE, 0) or die $!;
$| = 1;
print "made\n";
while (<STDIN>) {
  syswrite($uinput, pack('(l! l! S S l)2', 0, 0, $EV_KEY, split, 0, 0, 0, 0, 0)) or die $!;
  print "sent\n";
}
