using EdgeGateway.Devices.Serial;

namespace EdgeGateway.Devices.Cyton;

/// <summary>The numbers and commands of firmware-interfaces/cyton/README.md.</summary>
internal static class CytonProtocol
{
    public const int Baud = 115200;
    public const int PacketsPerSecond = 250;
    public const int BoardChannels = 8, DaisyChannels = 16, Axes = 3;

    public const int PacketLength = 33, CounterOffset = 1, SamplesOffset = 2, AuxOffset = 26;
    public const byte Header = 0xA0, AccelerometerFooter = 0xC0;

    public const int DefaultGain = 24;
    public const double GravitiesPerCount = 0.000125;
    public const double TestNanoamperes = 6, TestHz = 31.25, SeriesKiloohms = 2.2;

    public const string Start = "b", Stop = "s", Reset = "v", Defaults = "d", TestSignal = "-", AttachDaisy = "C", RemoveDaisy = "c";
    public const string EndOfReply = "$$$";
    public const string ChannelLetters = "12345678QWERTYUI";

    /// <summary>In the order of their codes.</summary>
    public static IReadOnlyList<int> Gains { get; } = [1, 2, 4, 6, 8, 12, 24];

    public static PacketShape Shape { get; } = new(PacketLength, CounterOffset, packet => packet[0] == Header && (packet[^1] & 0xF0) == AccelerometerFooter);

    public static double MicrovoltsPerCount(int gain) => 4.5e6 / gain / ((1 << 23) - 1);

    /// <summary>Powered, on its electrode, in the bias and against SRB2, as by default.</summary>
    public static string SetGain(int channel, int gain) => $"x{ChannelLetters[channel]}0{Gains.Count(lower => lower < gain)}0110X";

    /// <summary>On the N input, where the electrodes go while SRB2 is the reference.</summary>
    public static string SetTestCurrent(int channel, bool isOn) => $"z{ChannelLetters[channel]}0{(isOn ? 1 : 0)}Z";

    public static string TuneDongle(int radioChannel) => $"\u00F0\u0002{(char)radioChannel}";
}
