using System.Buffers;
using System.Runtime.InteropServices;
using EdgeGateway.Devices.Rda;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Sharing;

/// <summary>Turns one acquisition into RDA messages. Blocks are of one size, so that a client can tell a gap's length from their numbers.</summary>
internal sealed class RdaFeed : ISignalConsumer
{
    private const double BlockSeconds = 0.02;

    /// <summary>A marker can only travel with its block, so blocks wait this long for it.</summary>
    private const double HoldSeconds = 0.05;
    private const int MaxBlockWords = 1 << 18;
    private const int MaxWaitingMarkers = 100_000, MaxMarkersInBlock = 1000;

    private readonly RdaServer server;
    private readonly int stream;
    private readonly StreamLayout layout;
    private readonly Int16Scaling narrow;
    private readonly int blockLength;
    private readonly ArrayBufferWriter<byte> bytes = new();
    private readonly RdaWriter writer;
    private readonly Queue<SampleBlock> held = [];
    private readonly Stack<SampleBlock> spare = [];
    private readonly PriorityQueue<Marker, (long Position, long Order)> markers = new();
    private readonly List<RdaMarker> placed = [];
    private SampleBlock? filling;
    private int filled;
    private long markersSeen;
    private long missing;
    private uint number;

    public RdaFeed(RdaServer server, IReadOnlyList<StreamLayout> streams, double int16Microvolts)
    {
        (this.server, stream, writer) = (server, MainStream.Of(streams), new(bytes));
        (layout, narrow) = (streams[stream], new(streams[stream], int16Microvolts));
        blockLength = (int)Math.Clamp(layout.PositionAt(BlockSeconds), 1, MaxBlockWords / layout.Channels.Count);
        writer.Start(layout);
        var floats = Written();
        writer.Start(narrow.Layout);
        var shorts = Written();
        server.Start(layout, samples => samples == RdaType.FloatData ? floats : shorts);
    }

    public void Add(SignalItem item, double at)
    {
        switch (item)
        {
            case SampleBlock block when block.Stream == stream:
                Take(block);
                break;
            case Gap gap when gap.Stream == stream:
                Flush();
                missing += Math.Max(1, gap.Length);
                break;
            case Marker marker when markers.Count < MaxWaitingMarkers:
                markers.Enqueue(marker, (layout.PositionAt(marker.OnsetSeconds), markersSeen++));
                break;
            case ImpedanceCheck check:
                writer.Empty(RdaType.ImpedanceStart);
                writer.Impedances(check.Electrodes);
                writer.Empty(RdaType.ImpedanceStop);
                var message = Written();
                server.Send(_ => message);
                break;
        }
    }

    public void Dispose()
    {
        Flush();
        writer.Empty(RdaType.Stop);
        server.Stop(Written());
    }

    private void Take(SampleBlock block)
    {
        if (missing > 0)
        {
            // However short a gap is, it shows.
            (number, missing) = (unchecked(number + (uint)Math.Max(1, (missing + (blockLength / 2)) / blockLength)), 0);
        }

        for (var done = 0; done < block.Count;)
        {
            filling ??= Spare().Reset(block.Position + done, blockLength);
            var count = Math.Min(blockLength - filled, block.Count - done);
            for (var row = 0; row < layout.Rows(); row++)
            {
                block.Row(row).Slice(done, count).CopyTo(filling.Row(row)[filled..]);
            }

            (done, filled) = (done + count, filled + count);
            if (filled == blockLength)
            {
                held.Enqueue(filling);
                (filling, filled) = (null, 0);
            }
        }

        SendUpTo(block.End - layout.PositionAt(HoldSeconds));
    }

    private void Flush()
    {
        if (filling is not null)
        {
            held.Enqueue(Spare().CopyFrom(filling, 0, filled));
            (filling, filled) = (null, 0);
        }

        SendUpTo(long.MaxValue);
    }

    private void SendUpTo(long position)
    {
        while (held.TryPeek(out var block) && block.End <= position)
        {
            Send(held.Dequeue());
            spare.Push(block);
        }
    }

    private void Send(SampleBlock block)
    {
        placed.Clear();
        while (placed.Count < MaxMarkersInBlock && markers.TryPeek(out var marker, out var place) && place.Position < block.End)
        {
            markers.Dequeue();
            var channel = layout.Channels.Index().FirstOrDefault(channel => channel.Item.Name == marker.Channel, (Index: -1, Item: null!)).Index;
            var points = (int)Math.Clamp(layout.PositionAt(marker.DurationSeconds), 1, int.MaxValue);
            placed.Add(new((int)(Math.Max(place.Position, block.Position) - block.Position), points, channel, marker.Type, marker.Description));
        }

        number = unchecked(number + 1);
        server.Send(samples =>
        {
            writer.Data(samples, number, samples == RdaType.FloatData ? block : narrow.Apply(block), CollectionsMarshal.AsSpan(placed));
            return Written();
        });
    }

    private SampleBlock Spare() => spare.TryPop(out var free) ? free : new(stream, layout);

    private byte[] Written()
    {
        var message = bytes.WrittenSpan.ToArray();
        bytes.ResetWrittenCount();
        return message;
    }
}
