using System.Buffers.Binary;
using EdgeGateway.Devices;
using static EdgeGateway.Devices.Cyton.CytonProtocol;

namespace EdgeGateway.Emulators.Cyton;

/// <summary>A Cyton's firmware, without a port or a clock: it takes characters, and gives a packet for each conversion while it streams.</summary>
internal sealed class CytonBoard
{
    private const int ChannelCommandLength = 9, CurrentCommandLength = 5;
    private const int RestartConversions = 5;
    private const int ConversionsPerTilt = 10;

    private readonly int firmware;
    private string command = "";
    private int channels;
    private long startsAt;

    public CytonBoard(SourceSpec spec)
    {
        channels = spec.Flag("daisy") ? DaisyChannels : BoardChannels;
        (firmware, Inputs) = (spec.WholeNumber("firmware", 1, 3), new(spec, channels));
    }

    public CytonInputs Inputs { get; }

    public bool IsStreaming { get; private set; }

    /// <summary>The number of the next conversion. It runs on while the board is stopped.</summary>
    public long Conversion { get; private set; }

    private bool HasDaisy => channels == DaisyChannels;

    /// <summary>A slow nod, with gravity on Z.</summary>
    public static short Tilt(long conversion, int axis) => (short)((axis == 2 ? 7900 : 0) + (400 * Math.Sin((conversion / ConversionsPerTilt * 0.05) + axis)));

    /// <summary>What a driver should record as a channel's sample, under the settings in force.</summary>
    public int Word(long sample, int channel) => HasDaisy ? Mean((2 * sample) + 1 + (channel / BoardChannels), channel) : Inputs.Convert(sample, channel);

    /// <returns>The reply, if there is one.</returns>
    public string? Receive(char character)
    {
        command += character;
        if (command.Length < command[0] switch { 'x' => ChannelCommandLength, 'z' => CurrentCommandLength, _ => 1 })
        {
            return null;
        }

        var reply = Obey(command);
        command = "";
        return reply is null || IsStreaming ? null : reply + EndOfReply;
    }

    /// <returns>Whether the conversion gave a packet.</returns>
    public bool Convert(Span<byte> packet)
    {
        var conversion = Conversion++;
        if (!IsStreaming || conversion < startsAt)
        {
            return false;
        }

        var counter = (byte)(conversion - startsAt);
        packet.Clear();
        for (var i = 0; i < BoardChannels; i++)
        {
            var word = !HasDaisy ? Inputs.Convert(conversion, i) : conversion == startsAt ? 0 : Mean(conversion, byte.IsOddInteger(counter) ? i : BoardChannels + i);
            BinaryPrimitives.WriteInt32BigEndian(packet[(SamplesOffset + (3 * i))..], word << 8);
        }

        for (var axis = 0; axis < Axes && conversion % ConversionsPerTilt == 0; axis++)
        {
            BinaryPrimitives.WriteInt16BigEndian(packet[(AuxOffset + (2 * axis))..], Tilt(conversion, axis));
        }

        (packet[0], packet[CounterOffset], packet[^1]) = (Header, counter, AccelerometerFooter);
        return true;
    }

    private int Mean(long conversion, int channel) => (Inputs.Convert(conversion - 1, channel) + Inputs.Convert(conversion, channel)) / 2;

    private string? Obey(string text)
    {
        switch (text)
        {
            case Start when !IsStreaming:
                IsStreaming = true;
                Restart(after: 0);
                return null;
            case Stop:
                IsStreaming = false;
                return null;
            case Reset:
                (IsStreaming, channels) = (false, Inputs.Settings.Length);
                Inputs.Reset();
                return "OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n" + (HasDaisy ? "On Daisy ADS1299 Device ID: 0x3E\n" : "")
                    + "LIS3DH Device ID: 0x33\n" + firmware switch { 1 => "", 2 => "Firmware: v2.0.1\n", _ => "Firmware: v3.1.2\n" };
            case Defaults:
                Inputs.Reset();
                Restart(RestartConversions);
                return "updating channel settings to default";
            case TestSignal:
                return Change(0, channels, setting => setting with { Input = Input.TestSignal }, "Configured internal test signal.");
            case RemoveDaisy when HasDaisy:
                channels = BoardChannels;
                return "daisy removed";
            case AttachDaisy:
                (var had, channels) = (HasDaisy, Inputs.Settings.Length);
                return had ? "16" : HasDaisy ? "daisy attached16" : "no daisy to attach!8";
            case ['x', var letter, _, >= '0' and <= '6' and var gain, >= '0' and <= '7' and var input, _, _, _, 'X'] when ChannelOf(letter) is { } channel:
                return Change(channel, 1, setting => setting with { Gain = Gains[gain - '0'], Input = (Input)(input - '0') }, $"Channel set for {channel + 1}");
            case ['z', var letter, var positive, var negative, 'Z'] when ChannelOf(letter) is { } channel:
                return Change(channel, 1, setting => setting with { HasCurrent = positive == '1' || negative == '1' }, $"Lead off set for {channel + 1}");
            default:
                return text.Length > 1 ? "Failure: invalid command" : null;
        }
    }

    private int? ChannelOf(char letter) => ChannelLetters.IndexOf(letter, 0, channels) is >= 0 and var channel ? channel : null;

    private string? Change(int first, int count, Func<ChannelSetting, ChannelSetting> change, string success)
    {
        foreach (ref var setting in Inputs.Settings.AsSpan(first, count))
        {
            setting = change(setting);
        }

        Restart(RestartConversions);
        return firmware > 1 ? $"Success: {success}" : null;
    }

    /// <summary>On an even conversion, so that a Daisy's samples are the same whenever it starts.</summary>
    private void Restart(int after) => startsAt = (Conversion + after + 1) / 2 * 2;
}
