using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Network;
using EdgeGateway.Formats.Micromed;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Micromed;

/// <summary>One acquisition, from a header to the end of the connection or the next header.</summary>
internal sealed class MicromedDriver(TcpLink link, MicromedParser parser, MicromedHeader header) : IDriver
{
    private const double FarAheadSeconds = 10;
    private const int MostWaitingEvents = 100_000;

    private readonly SampleBlock block = new(0, header.Layout);
    private readonly ReceiveBuffer frames = new();
    private readonly PriorityQueue<MicromedEvent, (long Sample, long Turn)> waiting = new();
    private long received;
    private long turn;
    private bool leavesLinkOpen;

    public StreamLayout Layout => header.Layout;

    public DeviceTraits Traits { get; } = new("Micromed SystemPlus") { LatenessSeconds = 0.5 };

    public bool Read(IDeviceFeed feed)
    {
        if (!parser.TryPeek(out _, out _) && !link.Receive() && link.HasEnded)
        {
            MarkBefore(long.MaxValue, feed);
            return link.Buffer.Pending.IsEmpty && frames.Pending.IsEmpty ? false : throw new IOException("SystemPlus closed the connection in the middle of its data.");
        }

        for (; parser.TryPeek(out var type, out var payload); parser.Consume(payload))
        {
            switch (type)
            {
                case MicromedType.Header:
                    // The packet stays in the buffer, and the device decides whether the recording may go on.
                    leavesLinkOpen = true;
                    throw new IOException("SystemPlus began another acquisition.");
                case MicromedType.Samples:
                    frames.Append(payload);
                    Deliver(feed);
                    break;
                case MicromedType.Note or MicromedType.Trigger:
                    Await(MicromedParser.Events(type, payload), feed);
                    break;
            }
        }

        return true;
    }

    public void Dispose()
    {
        if (!leavesLinkOpen)
        {
            link.Dispose();
        }
    }

    /// <summary>Blocks are cut after each event's sample, so that the event follows it at once, on the right side of any gap.</summary>
    private void Deliver(IDeviceFeed feed)
    {
        while (frames.Pending.Length / header.FrameBytes is > 0 and var count)
        {
            var length = header.FrameBytes * (waiting.TryPeek(out var next, out _) ? (int)Math.Min(count, next.Sample + 1 - received) : count);
            feed.Add(header.Decode(frames.Pending[..length], received, block), link.ArrivedAt);
            frames.Consume(length);
            received = block.End;
            MarkBefore(received, feed);
        }
    }

    private void Await(List<MicromedEvent> events, IDeviceFeed feed)
    {
        if (waiting.Count + events.Count > MostWaitingEvents)
        {
            throw new InvalidDataException($"SystemPlus sent more than {MostWaitingEvents} notes and triggers at once.");
        }

        foreach (var entry in events)
        {
            // The number has 32 bits, and means the sample that is nearest to now.
            var sample = received + unchecked((int)(entry.Sample - received));
            if (sample < 0 || (received > 0 && Layout.SecondsAt(sample - received) > FarAheadSeconds))
            {
                feed.Warn("events", "SystemPlus does not count samples from this connection's first, so its notes and triggers are placed where they arrive.");
                sample = Math.Max(0, received - 1);
            }

            waiting.Enqueue(entry with { Sample = sample }, (sample, turn++));
        }

        MarkBefore(received, feed);
    }

    private void MarkBefore(long sample, IDeviceFeed feed)
    {
        while (waiting.TryPeek(out var entry, out _) && entry.Sample < sample)
        {
            feed.Mark(new(Layout.SecondsAt(waiting.Dequeue().Sample - received), 0, entry.Type, entry.Description));
        }
    }
}
