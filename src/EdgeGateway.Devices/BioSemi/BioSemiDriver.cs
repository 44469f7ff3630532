using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.BioSemi;

/// <summary>One connection to an ActiveTwo's USB receiver.</summary>
internal sealed class BioSemiDriver : IDriver
{
    private const int CommandBytes = 64;
    private const byte Start = 0xFF, Stop = 0;
    private const double HandshakeSeconds = 3;

    /// <summary>A flag that flickers would fill the recording with markers.</summary>
    private const double WarningSeconds = 1;

    private static readonly TimeSpan ReadTimeout = TimeSpan.FromMilliseconds(50);

    private readonly IBulkPipe pipe;
    private readonly BioSemiSettings settings;
    private readonly TimeProvider time;
    private readonly SpeedMode mode;
    private readonly int[] kept;
    private readonly SampleBlock block;
    private readonly List<int> words = [];
    private BioSemiParser? parser;
    private double? arrivedAt;
    private double cmsOutAt = double.NegativeInfinity;
    private double batteryLowAt = double.NegativeInfinity;

    private BioSemiDriver(IBulkPipe pipe, BioSemiSettings settings, TimeProvider time, CancellationToken cancellation)
    {
        (this.pipe, this.settings, this.time) = (pipe, settings, time);
        mode = Probe(cancellation);
        var channels = settings.Select(mode).ToList();
        (kept, Layout) = ([.. channels.Select(entry => entry.Word)], new(mode.RateHz, SampleType.Integer, [.. channels.Select(entry => entry.Channel)]));
        block = new(0, Layout);
        Traits = new($"BioSemi ActiveTwo Mk{mode.Mark}") { SilenceSeconds = 2, Properties = new Dictionary<string, string> { ["speed_mode"] = $"{mode.Number}" } };
    }

    public StreamLayout Layout { get; }

    public DeviceTraits Traits { get; }

    /// <summary>Owns the pipe from here on, also if it fails.</summary>
    public static BioSemiDriver Open(IBulkPipe pipe, BioSemiSettings settings, TimeProvider time, CancellationToken cancellation)
    {
        try
        {
            return new(pipe, settings, time, cancellation);
        }
        catch
        {
            Close(pipe);
            throw;
        }
    }

    public bool Read(IDeviceFeed feed)
    {
        if (parser is null)
        {
            parser = new(mode);
            Send(pipe, Start);
        }

        var bytes = pipe.Read(ReadTimeout);
        var now = time.Seconds();
        arrivedAt = bytes.IsEmpty ? arrivedAt : now;
        parser.Add(bytes);
        while (parser.Next(out var frame, isSilent: bytes.IsEmpty) is var step and not FrameStep.NeedsBytes)
        {
            if (step == FrameStep.Frame)
            {
                Keep(frame, now);
            }
            else
            {
                HandOver(feed);
                feed.Break(GapCause.LineNoise);
            }
        }

        HandOver(feed);
        if (bytes.IsEmpty && arrivedAt is not null)
        {
            // The receiver sends without a pause for as long as it gets frames.
            feed.Break(GapCause.DeviceSilent);
        }

        feed.Warn("CMS", now - cmsOutAt < WarningSeconds ? "CMS is out of range. Check the CMS and DRL electrodes, and look for a broken one." : null);
        feed.Warn("battery", now - batteryLowAt < WarningSeconds ? "The amplifier's battery is low." : null);
        return true;
    }

    public void Dispose() => Close(pipe);

    private static void Send(IBulkPipe pipe, byte command)
    {
        Span<byte> packet = stackalloc byte[CommandBytes];
        packet[0] = command;
        pipe.Write(packet);
    }

    private static void Close(IBulkPipe pipe)
    {
        using (pipe)
        {
            try
            {
                Send(pipe, Stop);
            }
            catch (IOException)
            {
                // It is unplugged, and so has stopped.
            }
        }
    }

    /// <summary>Only the stream tells the speed mode. It is stopped again, as the first read may be long in coming.</summary>
    private SpeedMode Probe(CancellationToken cancellation)
    {
        var (probe, deadline) = (new BioSemiParser(), time.Seconds() + HandshakeSeconds);
        Quieten();
        Send(pipe, Start);
        while (probe.Next(out _) != FrameStep.Frame)
        {
            cancellation.ThrowIfCancellationRequested();
            probe.Add(time.Seconds() < deadline ? pipe.Read(ReadTimeout)
                : throw new IOException("The BioSemi receiver sends no frames. Switch the amplifier on, check its optical fibre, and set its wheel to a speed mode from 0 to 8."));
        }

        Quieten();
        return probe.Mode!;
    }

    private void Quieten()
    {
        Send(pipe, Stop);
        for (var deadline = time.Seconds() + HandshakeSeconds; !pipe.Read(ReadTimeout).IsEmpty;)
        {
            if (time.Seconds() > deadline)
            {
                throw new IOException("The BioSemi receiver does not stop when told to. Unplug it for a moment.");
            }
        }
    }

    private void Keep(ReadOnlySpan<byte> frame, double now)
    {
        foreach (var index in kept)
        {
            words.Add(BioSemiParser.Word(frame, index));
        }

        var status = BioSemiParser.Word(frame, 1);
        cmsOutAt = settings.IsCmsOutOfRange(status) ? now : cmsOutAt;
        batteryLowAt = (status & StatusBits.BatteryLow) != 0 ? now : batteryLowAt;
    }

    private void HandOver(IDeviceFeed feed)
    {
        block.Reset(0, words.Count / kept.Length);
        for (var channel = 0; channel < kept.Length; channel++)
        {
            var row = block.Row(channel);
            for (var i = 0; i < row.Length; i++)
            {
                row[i] = words[(i * kept.Length) + channel];
            }
        }

        words.Clear();
        feed.Add(block, arrivedAt ?? 0);
    }
}
