using EdgeGateway.Devices.Live;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Rigs;

/// <summary>One source of a rig. From the second on, its channels are renamed and renumbered to follow those of the others.</summary>
internal sealed class RigMember
{
    private const int OrderStride = RecordingHeader.MaxChannels;

    private readonly string prefix;
    private readonly SampleBlock[] renamed;

    /// <param name="place">In the user's list of sources; null where it is the only one.</param>
    public RigMember(ISignalSource source, string name, int? place, int firstStream)
    {
        (Source, Name, FirstStream, prefix) = (source, name, firstStream, PrefixOf(place));
        Streams = place is not { } index ? source.Header.Streams :
        [
            .. source.Header.Streams.Select(layout => layout with
            {
                Device = name,
                Channels = [.. layout.Channels.Select(channel => channel with { Name = prefix + channel.Name, Order = channel.Order + (index * OrderStride) })],
            }),
        ];
        renamed = [.. Streams.Select((layout, stream) => new SampleBlock(firstStream + stream, layout))];
        Clock = Device?.Clock ?? new();
    }

    public ISignalSource Source { get; }

    public DeviceSource? Device => Source as DeviceSource;

    public string Name { get; }

    public int FirstStream { get; }

    public IReadOnlyList<StreamLayout> Streams { get; }

    public SampleClock Clock { get; }

    /// <summary>The stream as the source itself described it.</summary>
    public static StreamLayout OwnLayout(StreamLayout inRig, int? place) => inRig with
    {
        Channels = [.. inRig.Channels.Select(channel => channel with { Name = channel.Name[PrefixOf(place).Length..], Order = channel.Order - ((place ?? 0) * OrderStride) })],
    };

    public SignalItem InRig(SignalItem item) => prefix.Length == 0 ? item : item switch
    {
        SampleBlock block => renamed[block.Stream].CopyFrom(block, 0, block.Count),
        Gap gap => gap with { Stream = FirstStream + gap.Stream },
        Marker { Channel: { } channel } marker => marker with { Channel = prefix + channel },
        ImpedanceCheck check => check with { Electrodes = [.. check.Electrodes.Select(electrode => electrode with { Name = prefix + electrode.Name })] },
        _ => item,
    };

    /// <summary>Short, as an EDF label has 16 characters.</summary>
    private static string PrefixOf(int? place) => place > 0 ? $"D{place + 1} " : "";
}
