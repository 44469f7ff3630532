using EdgeGateway.Devices;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Lsl;
using EdgeGateway.Emulators.Network;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Emulators.Lsl;

/// <summary>A signal and its markers, through the real liblsl. It begins with its first receiver. The library owns the wire, so there is no noise.</summary>
internal sealed class LslEmulator : IEmulator
{
    private readonly EmulatedSignal signal;
    private readonly LslFormat format;
    private readonly string name;
    private readonly LslOutlet markers;
    private LslOutlet? outlet;

    private LslEmulator(SourceSpec spec)
    {
        // Its 64-bit integers would be no different from those of 32 bits.
        format = LslFrames.Formats[spec.Choice("format", "float32", "double64", "int8", "int16", "int32")];
        signal = new(spec, format.SampleType(), Math.Min(24, 8 * format.Bytes()));
        name = spec.Values["name"] == "random" ? $"Emulator-{Random.Shared.Next():x8}" : spec.Values["name"];
        if (spec.Number("noise", 0, 1) > 0)
        {
            throw spec.BadValue("noise", "0, as liblsl writes the bytes");
        }

        markers = new($"{name}-Markers", "Markers", $"{name}-markers", 0, LslFormat.String, [[]]);
        outlet = Offer();
    }

    public static EmulatorKind Kind { get; } = new("lsl", "An LSL signal and its markers, as far as LSLAPICFG lets them be seen", spec => new LslEmulator(spec))
    {
        Options = [("name", "random"), ("format", "float32"), .. EmulatedSignal.Options],
    };

    public string Source => $"lsl:{name},markers={name}-Markers";

    public IDevice OpenDevice(SourceOptions options) => new LslDevice(SourceSpec.Parse(Source, LslDevice.Kinds).Spec, options);

    public void Run(CancellationToken cancellation)
    {
        while (outlet?.HasConsumers == false)
        {
            if (cancellation.WaitHandle.WaitOne(10))
            {
                return;
            }
        }

        var (mischief, start, frame) = (signal.Mischief, Liblsl.Clock(), new byte[signal.Layout.Channels.Count * format.Bytes()]);
        double Timestamp(long position) => start + (signal.Layout.SecondsAt(position) / mischief.Speed);
        foreach (var block in signal.Play(isUneven: false, cancellation))
        {
            foreach (var (offset, number) in signal.EventsIn(block))
            {
                markers.Push($"Event {number}", Timestamp(block.Position + offset));
            }

            var seconds = signal.Layout.SecondsAt(block.Position);
            if (mischief.IsUnplugged(seconds))
            {
                outlet?.Dispose();
                outlet = null;
            }
            else if (!mischief.IsSilent(seconds) && !mischief.LosesPacket())
            {
                outlet ??= Offer();
                for (var i = 0; i < block.Count; i++)
                {
                    LslFrames.Encode(format, block, i, frame);
                    outlet.Push(frame, Timestamp(block.Position + i), isLast: i == block.Count - 1);
                }
            }
        }
    }

    public void Dispose()
    {
        outlet?.Dispose();
        markers.Dispose();
    }

    private static (string, string)[] Describe(Channel channel) =>
        [("label", channel.Name), ("unit", "microvolts"), ("type", channel.Kind == ChannelKind.Ecg ? "ECG" : "EEG"), ("scaling_factor", $"{channel.Scale:R}")];

    private LslOutlet Offer() => new(name, "EEG", $"{name}-signal", signal.Layout.RateHz, format, [.. signal.Layout.Channels.Select(Describe)]);
}
