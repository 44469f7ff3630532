using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;

namespace EdgeGateway.Emulators.Gpio;

/// <summary>A GPIO chip as the kernel presents it: a line has one owner, and a full queue of edges loses its oldest.</summary>
internal sealed class EmulatedGpio(TimeProvider time) : IGpio
{
    private readonly object gate = new();
    private readonly Dictionary<int, bool> levels = [];
    private readonly List<Request> requests = [];
    private volatile bool isGone;

    /// <summary>An output has changed: its line and new level. Setting an input from here is a wire between them.</summary>
    public event Action<int, bool>? Written;

    public int QueueLength { get; init; } = 1024;

    /// <summary>While it is set, every use fails, as after unplugging a USB expander.</summary>
    public bool IsGone { get => isGone; set => isGone = value; }

    public bool this[int line]
    {
        get
        {
            lock (gate)
            {
                return levels.GetValueOrDefault(line);
            }
        }
    }

    public bool IsClaimed(int line)
    {
        lock (gate)
        {
            return requests.Exists(request => request.Lines.Contains(line));
        }
    }

    /// <summary>Drives a line from outside.</summary>
    /// <param name="at">The edge's timestamp; by default now.</param>
    public void Set(int line, bool isHigh, double? at = null)
    {
        lock (gate)
        {
            if (this[line] != isHigh)
            {
                requests.ForEach(request => request.Notice(line, isHigh, at ?? time.Seconds()));
                Monitor.PulseAll(gate);
            }

            levels[line] = isHigh;
        }
    }

    /// <summary>A reader sees all of these changes or none, however long they take.</summary>
    public void Together(Action changes)
    {
        lock (gate)
        {
            changes();
        }
    }

    public IGpioInput OpenInput(IReadOnlyList<int> lines, GpioEdges edges, GpioPull pull)
    {
        lock (gate)
        {
            var request = Claim(lines, edges);
            foreach (var line in lines)
            {
                levels.TryAdd(line, pull == GpioPull.Up);
            }

            return request;
        }
    }

    public IGpioOutput OpenOutput(IReadOnlyList<int> lines)
    {
        lock (gate)
        {
            var request = Claim(lines, GpioEdges.None);
            request.Write(0);
            return request;
        }
    }

    private Request Claim(IReadOnlyList<int> lines, GpioEdges edges)
    {
        ThrowIfGone();
        requests.Add(lines.Any(IsClaimed) ? throw new IOException($"Cannot claim GPIO {string.Join(", ", lines)}: Device or resource busy.") : new(this, [.. lines], edges));
        return requests[^1];
    }

    private void ThrowIfGone()
    {
        if (isGone)
        {
            throw new IOException("Cannot use the GPIO chip: No such device.");
        }
    }

    private sealed class Request(EmulatedGpio chip, int[] lines, GpioEdges wanted) : IGpioInput, IGpioOutput
    {
        private readonly Queue<GpioEdge> queue = [];
        private uint count;

        public int[] Lines => lines;

        public void Notice(int line, bool isRising, double at)
        {
            if (Array.IndexOf(lines, line) is >= 0 and var bit && wanted.HasFlag(isRising ? GpioEdges.Rising : GpioEdges.Falling))
            {
                if (queue.Count == chip.QueueLength)
                {
                    queue.Dequeue();
                }

                queue.Enqueue(new(bit, isRising, at, ++count));
            }
        }

        public ulong ReadLevels()
        {
            chip.ThrowIfGone();
            return lines.Index().Aggregate(0ul, (bits, line) => chip[line.Item] ? bits | (1ul << line.Index) : bits);
        }

        public int ReadEdges(Span<GpioEdge> edges, TimeSpan timeout)
        {
            lock (chip.gate)
            {
                if (queue.Count == 0)
                {
                    Monitor.Wait(chip.gate, timeout);
                }

                chip.ThrowIfGone();
                var taken = 0;
                while (taken < edges.Length && queue.TryDequeue(out var edge))
                {
                    edges[taken++] = edge;
                }

                return taken;
            }
        }

        public void Write(ulong levels)
        {
            lock (chip.gate)
            {
                chip.ThrowIfGone();
                foreach (var (bit, line) in lines.Index())
                {
                    var isHigh = ((levels >> bit) & 1) == 1;
                    if (isHigh != chip[line])
                    {
                        chip.Set(line, isHigh);
                        chip.Written?.Invoke(line, isHigh);
                    }
                }
            }
        }

        public void Dispose()
        {
            lock (chip.gate)
            {
                chip.requests.Remove(this);
            }
        }
    }
}
