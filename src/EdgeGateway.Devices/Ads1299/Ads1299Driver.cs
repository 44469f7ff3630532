using EdgeGateway.Devices.Impedance;
using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Ads1299;

/// <summary>One run of a board's conversions. Every conversion becomes a sample or a counted gap.</summary>
internal sealed class Ads1299Driver : IDriver, ITestCurrent, ITestSignal
{
    private const double BatchSeconds = 0.02;

    /// <summary>LOFF: 6 nA, direct or alternating at 31.25 Hz.</summary>
    private const int DirectCurrent = 0x00, AlternatingCurrent = 0x02;

    private static readonly TimeSpan EdgeTimeout = TimeSpan.FromMilliseconds(50);

    private readonly Ads1299Board board;
    private readonly Ads1299Settings settings;
    private readonly TimeProvider time;
    private readonly ConversionReader[] readers;
    private readonly ChipPair? pair;
    private readonly LeadWatch leads;
    private readonly GpioEdge[] edges = new GpioEdge[64];
    private readonly List<Conversion> run = [];
    private readonly SampleBlock block;
    private bool isStarted;
    private double returnedAt;
    private bool isTestSignal;
    private int? injected;
    private double injectedSince;
    private long? nextSlot;
    private int slips;

    public Ads1299Driver(Ads1299Board board, Ads1299Settings settings, TimeProvider time)
    {
        (this.board, this.settings, this.time, Layout) = (board, settings, time, settings.Layout());
        readers = [.. board.Chips.Select(chip => new ConversionReader(chip, settings, time))];
        (pair, leads, block) = (readers is [var first, var second] ? new(first, second) : null, new(settings.Names), new(0, Layout));
        Current = new([.. Enumerable.Range(0, settings.Names.Count)], Nanoamperes: 6, FrequencyHz: 31.25, SeriesKiloohms: 0);
        Traits = new(settings.Model)
        {
            CounterPeriod = DeviceTraits.NeverWraps,
            SilenceSeconds = 2,
            Properties = new Dictionary<string, string> { ["chip_id"] = $"{board.Id:X2}", ["gain"] = $"{settings.Gain}" },
        };
    }

    public StreamLayout Layout { get; }

    public DeviceTraits Traits { get; }

    public TestCurrent Current { get; }

    private bool WatchesLeads => settings.WatchesLeads && injected is null && !isTestSignal;

    public bool Read(IDeviceFeed feed)
    {
        if (!isStarted)
        {
            Configure(withInputs: true);
            board.Send(Opcode.Start);
            isStarted = true;
        }

        // The batch ends just after a frame was read, when there is most time until the next.
        for (var until = time.Seconds() + BatchSeconds; time.Seconds() < until;)
        {
            var count = board.Ready.ReadEdges(edges, EdgeTimeout);
            foreach (var edge in edges.AsSpan(0, count))
            {
                Note(edge, feed);
            }

            for (var i = 0; i < readers.Length && count < edges.Length; i++)
            {
                readers[i].Fetch();
            }
        }

        HandOver(feed);
        if (time.Seconds() - returnedAt > Traits.LatenessSeconds)
        {
            // It is this computer that has stalled, and not the chip.
            feed.KeepAlive();
        }

        returnedAt = time.Seconds();
        return true;
    }

    public void Inject(int? channel, IDeviceFeed feed)
    {
        injectedSince = injected is null ? time.Seconds() : injectedSince;

        // Without the direct current every channel's offset steps, and the chips of a chain all obey the same register.
        if (channel is null && injected is not null && (settings.WatchesLeads || settings.PortChannels > Ads1299Frame.ChipChannels))
        {
            var seconds = time.Seconds() - injectedSince;
            feed.Mark(new(-seconds, seconds + Traits.LatenessSeconds, Marker.BadInterval, ImpedanceSweep.Disturbance));
        }

        injected = channel;
        Configure(withInputs: false);
    }

    public void SetTestSignal(bool isOn, IDeviceFeed feed)
    {
        isTestSignal = isOn;
        Configure(withInputs: true);
    }

    public void Dispose() => board.Dispose();

    /// <summary>The conversions go on meanwhile, and so does their count.</summary>
    private void Configure(bool withInputs)
    {
        foreach (var (port, chip) in board.Chips.Index())
        {
            chip.Send(Opcode.StopReading);
            for (var channel = 0; withInputs && channel < Ads1299Frame.ChipChannels; channel++)
            {
                chip.Set(Register.Ch1Set + (byte)channel, settings.ChannelSetting(isTestSignal));
            }

            chip.Set(Register.Loff, injected is null ? DirectCurrent : AlternatingCurrent);
            chip.Set(Register.LoffSensP, WatchesLeads ? 0xFF : injected is { } input && input / settings.PortChannels == port ? 1 << (input % Ads1299Frame.ChipChannels) : 0);
            chip.Send(Opcode.ReadContinuously);
            readers[port].Interrupt();
        }
    }

    private void Note(GpioEdge edge, IDeviceFeed feed)
    {
        // The kernel's count runs across both lines of a pair.
        var reader = readers[edge.Bit];
        if (!reader.Note(edge.At, pair is null ? edge.Number : reader.Edges))
        {
            HandOver(feed);
            feed.Break(GapCause.MissedConversions);
            pair?.Restart();
            nextSlot = null;
        }
    }

    private void HandOver(IDeviceFeed feed)
    {
        while (pair is null ? readers[0].Ready.TryDequeue(out var conversion) : pair.TryTake(out conversion))
        {
            if (conversion.Slot - nextSlot is > 0 and var missed)
            {
                AddRun(feed);
                feed.Skip(missed, GapCause.MissedConversions);
            }

            if (pair is not null && pair.Slips != slips)
            {
                AddRun(feed);
                feed.Mark(new(0, 0, Marker.Device, "The two converters slipped by one conversion"));
                feed.Warn("clocks", "Its two converters do not share a clock, so a conversion is dropped now and then. Record them as two devices to keep all.");
                slips = pair.Slips;
            }

            run.Add(conversion);
            nextSlot = conversion.Slot + 1;
        }

        AddRun(feed);
    }

    private void AddRun(IDeviceFeed feed)
    {
        if (run is not [.., var last])
        {
            return;
        }

        var words = block.Reset(0, run.Count).Words;
        for (var i = 0; i < run.Count; i++)
        {
            var frame = run[i].Frame;
            for (var channel = 0; channel < Layout.Channels.Count; channel++)
            {
                words[(channel * run.Count) + i] = frame.Words[channel];
            }
        }

        run.Clear();
        feed.Add(block, last.At);
        if (WatchesLeads)
        {
            leads.Observe(last.Frame.LeadsOff, last.At, feed);
        }
    }
}
