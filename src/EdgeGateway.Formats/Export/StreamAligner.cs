using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Export;

/// <summary>Consecutive slots of one stream, of which those in a gap or past the stream's end hold no sample.</summary>
internal sealed class PaddedBlock(int stream, StreamLayout layout)
{
    /// <summary>The words of padded slots are zero.</summary>
    public SampleBlock Samples { get; } = new(stream, layout);

    /// <summary>The runs of slots that hold no sample, counted from the block's start.</summary>
    public List<(int Start, int Count)> Padding { get; } = [];
}

/// <summary>
/// Lets a writer cut every stream into the frames that its format needs, whatever blocks the source delivers.
/// Gaps and ends come from the survey, so a silent stream never makes the others pile up in memory.
/// </summary>
internal sealed class StreamAligner : IDisposable
{
    private readonly IEnumerator<SignalItem> items;
    private readonly Lane[] lanes;
    private readonly CancellationToken cancellation;

    public StreamAligner(ISignalSource source, Survey survey, CancellationToken cancellation)
    {
        var gaps = survey.Gaps.Where(gap => gap.Length > 0).ToLookup(gap => gap.Stream);
        lanes = [.. survey.Header.Streams.Select((layout, stream) => new Lane(new(stream, layout), new(gaps[stream]), survey.End(stream)))];
        this.cancellation = cancellation;
        items = source.Read(cancellation).GetEnumerator();
    }

    /// <summary>The stream's next <paramref name="count"/> slots, valid until its next turn. Take streams in step with each other.</summary>
    public PaddedBlock Take(int stream, int count)
    {
        cancellation.ThrowIfCancellationRequested();
        var lane = lanes[stream];
        var frame = lane.Frame.Samples.Reset(lane.Frame.Samples.End, count);
        lane.Frame.Padding.Clear();
        for (var done = 0; done < count;)
        {
            var position = frame.Position + done;
            while (lane.Gaps.TryPeek(out var passed) && passed.End() <= position)
            {
                lane.Gaps.Dequeue();
            }

            var (holeStart, holeEnd) = lane.Gaps.TryPeek(out var gap) ? (gap.Position, gap.End()) : (lane.End, long.MaxValue);
            done += position >= holeStart
                ? Pad(lane.Frame, done, (int)Math.Min(count - done, holeEnd - position))
                : Copy(BlockAt(lane, position), frame, done, (int)Math.Min(count - done, holeStart - position));
        }

        return lane.Frame;
    }

    /// <summary>Lets the stream's next turn begin at a later slot, however long the gap before it.</summary>
    public void SkipTo(int stream, long position) => lanes[stream].Frame.Samples.Reset(position, 0);

    public void Dispose() => items.Dispose();

    private static int Pad(PaddedBlock frame, int start, int count)
    {
        frame.Padding.Add((start, count));
        for (var row = 0; row < frame.Samples.Layout.Rows(); row++)
        {
            frame.Samples.Row(row).Slice(start, count).Clear();
        }

        return count;
    }

    private static int Copy(SampleBlock block, SampleBlock frame, int start, int most)
    {
        var from = (int)(frame.Position + start - block.Position);
        var count = Math.Min(most, block.Count - from);
        for (var row = 0; row < frame.Layout.Rows(); row++)
        {
            block.Row(row).Slice(from, count).CopyTo(frame.Row(row)[start..]);
        }

        return count;
    }

    private static UserException Changed() => new("The recording changed while it was being exported. Export it again.");

    private SampleBlock BlockAt(Lane lane, long position)
    {
        while (true)
        {
            if (!lane.Waiting.TryPeek(out var block))
            {
                Pull();
            }
            else if (block.End <= position)
            {
                lane.Spare.Push(lane.Waiting.Dequeue());
            }
            else
            {
                return block.Position <= position ? block : throw Changed();
            }
        }
    }

    private void Pull()
    {
        if (!items.MoveNext())
        {
            throw Changed();
        }

        if (items.Current is SampleBlock block)
        {
            var lane = lanes[block.Stream];
            var copy = lane.Spare.TryPop(out var spare) ? spare : new(block.Stream, block.Layout);
            lane.Waiting.Enqueue(copy.CopyFrom(block, 0, block.Count));
        }
    }

    private sealed record Lane(PaddedBlock Frame, Queue<Gap> Gaps, long End)
    {
        public Queue<SampleBlock> Waiting { get; } = new();

        public Stack<SampleBlock> Spare { get; } = new();
    }
}
