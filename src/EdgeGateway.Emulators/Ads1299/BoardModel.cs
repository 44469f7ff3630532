using EdgeGateway.Devices.Ads1299;
using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;

namespace EdgeGateway.Emulators.Ads1299;

/// <summary>
/// The kernel's SPI and GPIO devices, with chips behind them. It is its own clock, which advances only with waits and
/// transfers and is held back to the source's. So conversions are missed by mischief, and never by a busy computer.
/// </summary>
internal sealed class BoardModel(IReadOnlyList<(Ads1299Port Port, ChainModel Chain)> ports, Mischief mischief, TimeProvider outer, Action<TimeSpan> sleep) : TimeProvider, IGpio
{
    private const int QueuedEdges = 1024;
    private const double CallSeconds = 2e-6;

    private readonly Queue<GpioEdge> queue = [];
    private readonly HashSet<int> highLines = [];
    private List<int> watched = [];
    private double now = outer.Seconds();
    private uint edgeNumber;
    private (int Line, double At) glitch = (0, double.PositiveInfinity);

    public override long TimestampFrequency => 1_000_000_000;

    private double Seconds => now - ports[0].Chain.FirstAt ?? -1;

    private bool IsUnplugged => mischief.IsUnplugged(Seconds);

    public override long GetTimestamp() => (long)(now * TimestampFrequency);

    public ISpi OpenSpi(string path)
    {
        var (port, chain) = ports.First(entry => entry.Port.Spi == path);
        return new Bus(this, port, chain);
    }

    public IGpioInput OpenInput(IReadOnlyList<int> lines, GpioEdges edges, GpioPull pull)
    {
        (watched, edgeNumber) = (edges.HasFlag(GpioEdges.Falling) ? [.. lines] : [], 0);
        queue.Clear();
        return new Pins(this, lines);
    }

    public IGpioOutput OpenOutput(IReadOnlyList<int> lines)
    {
        highLines.ExceptWith(lines);
        return new Pins(this, lines);
    }

    /// <summary>A reader is held up twice: as it wakes, and on its way to the bus, where it cannot see it coming.</summary>
    private double Delay() => CallSeconds + (Seconds >= 0 ? mischief.DelaySeconds() / 2 : 0);

    /// <summary>While nothing converts, nothing can be missed, and the clock catches up with the source's.</summary>
    private void ReachBus() => AdvanceTo(Math.Max(now + Delay(), double.IsFinite(NextEventAt()) ? now : outer.Seconds()));

    private double NextEventAt()
    {
        var at = glitch.At;
        for (var i = 0; i < ports.Count; i++)
        {
            at = Math.Min(at, ports[i].Chain.NextAt);
        }

        return at;
    }

    private void AdvanceTo(double until)
    {
        while (NextEventAt() is var at && at <= until)
        {
            now = at;
            if (glitch.At == at)
            {
                Fall(glitch.Line);
                glitch.At = double.PositiveInfinity;
            }

            for (var i = 0; i < ports.Count; i++)
            {
                if (ports[i].Chain.NextAt == at)
                {
                    Convert(ports[i].Port.ReadyLine, ports[i].Chain);
                }
            }
        }

        now = Math.Max(now, until);
    }

    private void Convert(int line, ChainModel chain)
    {
        if (IsUnplugged)
        {
            chain.Chips.ToList().ForEach(chip => chip.Reset());
            return;
        }

        chain.Convert();
        if (!mischief.IsSilent(Seconds) && !mischief.LosesPacket())
        {
            Fall(line);
        }

        if (mischief.Noise() is [var phase, ..])
        {
            glitch = (line, double.Lerp(now, chain.NextAt, (phase + 0.5) / 256));
        }
    }

    private void Fall(int line)
    {
        if (watched.IndexOf(line) is >= 0 and var bit)
        {
            // Like the kernel's, a full queue drops its oldest edge.
            _ = queue.Count == QueuedEdges && queue.TryDequeue(out _);
            queue.Enqueue(new(bit, IsRising: false, now, ++edgeNumber));
        }
    }

    private int ReadEdges(Span<GpioEdge> edges, TimeSpan timeout)
    {
        for (var until = now + timeout.TotalSeconds; queue.Count == 0 && now < until;)
        {
            AdvanceTo(Math.Min(until, NextEventAt()));
        }

        AdvanceTo(now + Delay());
        var count = 0;
        while (count < edges.Length && queue.TryDequeue(out edges[count]))
        {
            count++;
        }

        if (now - outer.Seconds() is > 0 and var ahead)
        {
            sleep(TimeSpan.FromMilliseconds(Math.Ceiling(1000 * ahead)));
        }

        return count;
    }

    private sealed class Bus(BoardModel board, Ads1299Port port, ChainModel chain) : ISpi
    {
        public void Exchange(Span<byte> bytes, int hertz)
        {
            var isSelected = port.SelectLine is not { } line || !board.highLines.Contains(line);
            board.ReachBus();
            foreach (ref var value in bytes)
            {
                value = isSelected && !board.IsUnplugged ? chain.Exchange(value, board.now) : (byte)0;
                board.AdvanceTo(board.now + (8.0 / hertz));
            }

            for (var i = 0; i < chain.Chips.Count; i++)
            {
                chain.Chips[i].Deselect();
            }
        }

        public void Dispose()
        {
        }
    }

    private sealed class Pins(BoardModel board, IReadOnlyList<int> lines) : IGpioInput, IGpioOutput
    {
        public ulong ReadLevels() => lines.Select((line, bit) => board.highLines.Contains(line) ? 1UL << bit : 0).Aggregate((sum, level) => sum | level);

        public int ReadEdges(Span<GpioEdge> edges, TimeSpan timeout) => board.ReadEdges(edges, timeout);

        public void Write(ulong levels)
        {
            for (var bit = 0; bit < lines.Count; bit++)
            {
                _ = (levels >> bit & 1) == 1 ? board.highLines.Add(lines[bit]) : board.highLines.Remove(lines[bit]);
            }
        }

        public void Dispose()
        {
        }
    }
}
