using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Acquiring;

/// <summary>Applies a workspace to a rig's items: names, sensor scales, channels that are off, and the filtered copy. No raw word changes.</summary>
internal sealed class ChannelTable
{
    private const string FilteredSuffix = " filtered";
    private const int FilteredOrder = 1 << 24;

    private readonly Dictionary<string, ChannelSetup> setups = [];

    /// <summary>By the rig's stream; null where the table leaves it as it is.</summary>
    private readonly (SampleBlock Block, int[] Rows)?[] changed;
    private readonly StreamFilter[] filters;

    public ChannelTable(RecordingHeader rig, Workspace workspace)
    {
        var inputs = rig.ChannelsInOrder().Where(input => input.Channel.Kind != ChannelKind.Status && Units.MicrovoltsPer(input.Channel.Unit) is not null).ToList();
        var byAddress = workspace.Channels.Where(setup => setup.Input <= inputs.Count).ToDictionary(setup => (inputs[setup.Input - 1].Stream, inputs[setup.Input - 1].Index));
        foreach (var ((stream, index), setup) in byAddress)
        {
            setups[rig.Streams[stream].Channels[index].Name] = setup;
        }

        changed = [.. rig.Streams.Select((layout, stream) => byAddress.Keys.Any(address => address.Stream == stream) ? Change(layout, stream, byAddress) : ((SampleBlock, int[])?)null)];
        Measured = [.. rig.Streams.Select((layout, stream) => changed[stream]?.Block.Layout ?? layout)];
        RefuseNamesakes();
        filters = workspace.SavedFilters is { } path ? [.. Measured.Select((layout, stream) => new StreamFilter(layout, path.AsSettings(), Measured.Count + stream, FilteredSuffix))] : [];
        Header = (rig with { Streams = [.. Measured, .. filters.Select(filter => Described(filter.Layout, workspace.SavedFilters!))] }).Validated();
    }

    public RecordingHeader Header { get; }

    /// <summary>The header's first streams, without their filtered copies.</summary>
    public IReadOnlyList<StreamLayout> Measured { get; }

    public void Pass(SignalItem item, Action<SignalItem> deliver)
    {
        var named = item switch
        {
            SampleBlock block when changed[block.Stream] is var (result, rows) => Select(block, rows, result),
            Marker { Channel: { } channel } marker when setups.TryGetValue(channel, out var setup) => setup.Off ? null : marker with { Channel = setup.Name },
            ImpedanceCheck check when setups.Count > 0 => check with { Electrodes = [.. check.Electrodes.Select(Named).OfType<ElectrodeImpedance>()] },
            _ => item,
        };
        if (named is not null)
        {
            deliver(named);
        }

        if (filters.Length > 0 && named is SampleBlock or Gap)
        {
            deliver(named is Gap gap ? gap with { Stream = Measured.Count + gap.Stream } : filters[((SampleBlock)named).Stream].Process((SampleBlock)named));
        }
    }

    private static (SampleBlock, int[]) Change(StreamLayout layout, int stream, Dictionary<(int, int), ChannelSetup> table)
    {
        var kept = layout.Channels.Index().Where(channel => table.GetValueOrDefault((stream, channel.Index)) is not { Off: true }).ToList();
        if (kept.Count == 0)
        {
            throw new UserException($"The workspace switches off every channel of {layout.Device ?? "the source"}.");
        }

        var rowsEach = layout.Rows() / layout.Channels.Count;
        var channels = kept.ConvertAll(channel => table.GetValueOrDefault((stream, channel.Index)) is { } setup ? Apply(setup, channel.Item) : channel.Item);
        return (new(stream, layout with { Channels = channels }), [.. kept.SelectMany(channel => Enumerable.Range(channel.Index * rowsEach, rowsEach))]);
    }

    private static Channel Apply(ChannelSetup setup, Channel input)
    {
        var (channel, millivolts) = (input with { Name = setup.Name, Kind = setup.Kind ?? (setup.Sensor is null ? input.Kind : ChannelKind.Other) }, Units.MicrovoltsPer(input.Unit)!.Value / 1000);
        return setup.Sensor is { } sensor
            ? channel with { Unit = sensor.Unit, Scale = input.Scale * millivolts / sensor.GradientMv, Offset = ((input.Offset * millivolts) - sensor.OffsetMv) / sensor.GradientMv }
            : channel;
    }

    private static StreamLayout Described(StreamLayout filtered, FilterPath path) => filtered with
    {
        Channels =
        [
            .. filtered.Channels.Select(channel =>
            {
                var own = path.Channels?.GetValueOrDefault(channel.Name[..^FilteredSuffix.Length]);
                var prefilter = FormattableString.Invariant($"HP:{own?.HighPassHz ?? path.HighPassHz}Hz LP:{own?.LowPassHz ?? path.LowPassHz}Hz N:{(own?.Notch == false ? 0 : path.NotchHz)}Hz");
                return channel with { Order = channel.Order + FilteredOrder, Prefilter = channel.Kind == ChannelKind.Status ? null : prefilter };
            }),
        ],
    };

    private static SampleBlock Select(SampleBlock block, int[] rows, SampleBlock result)
    {
        result.Reset(block.Position, block.Count);
        for (var row = 0; row < rows.Length; row++)
        {
            block.Row(rows[row]).CopyTo(result.Row(row));
        }

        return result;
    }

    private ElectrodeImpedance? Named(ElectrodeImpedance electrode) => !setups.TryGetValue(electrode.Name, out var setup) ? electrode
        : setup.Off ? null
        : new(setup.Name, electrode.Kiloohms is { } value ? Math.Max(0, value - setup.SeriesKiloohms) : null);

    private void RefuseNamesakes()
    {
        var names = Measured.SelectMany(layout => layout.Channels).CountBy(channel => channel.Name).ToDictionary();
        if (setups.Values.FirstOrDefault(setup => !setup.Off && names[setup.Name] > 1) is { } twice)
        {
            throw new UserException($"The workspace calls input {twice.Input} '{twice.Name}', which the device calls another input. Name that one too, or switch it off.");
        }
    }
}
