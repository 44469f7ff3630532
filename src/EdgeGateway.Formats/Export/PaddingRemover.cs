using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Export;

/// <summary>Undoes the padding of our own exports: noted spans become gaps again, and streams regain their true length.</summary>
internal sealed class PaddingRemover(IReadOnlyList<StreamLayout> streams)
{
    private const double MaxPosition = 1e15;

    private readonly List<Gap> gaps = [];
    private readonly long[] ends = [.. streams.Select(_ => long.MaxValue)];

    /// <summary>Takes in an annotation if it is a <see cref="PaddingNote"/> on one of the streams.</summary>
    public bool TryAdd(double onsetSeconds, double durationSeconds, string text)
    {
        var gap = PaddingNote.ParseGap(text);
        if ((gap?.Stream ?? PaddingNote.ParseEnd(text)) is not { } stream || stream >= streams.Count)
        {
            return false;
        }

        if (onsetSeconds < 0 || durationSeconds < 0 || (onsetSeconds + durationSeconds) * streams[stream].RateHz > MaxPosition || gaps.Count == Survey.MaxEvents)
        {
            throw new InvalidDataException($"The padding noted at {onsetSeconds} s lies outside the recording.");
        }

        var position = streams[stream].PositionAt(onsetSeconds);
        if (gap is null)
        {
            ends[stream] = position;
        }
        else
        {
            gaps.Add(gap with { Position = position, Length = streams[stream].PositionAt(onsetSeconds + durationSeconds) - position });
        }

        return true;
    }

    /// <param name="stored">The slots that the file has for a stream, padding included.</param>
    public double TrueSeconds(Func<int, long> stored) =>
        streams.Select((layout, stream) => layout.SecondsAt(Math.Min(stored(stream), ends[stream]))).DefaultIfEmpty().Max();

    public IEnumerable<SignalItem> Apply(IEnumerable<SignalItem> items)
    {
        var byStream = gaps.OrderBy(gap => gap.Position).ToLookup(gap => gap.Stream);
        var pending = streams.Select((_, stream) => new Queue<Gap>(byStream[stream])).ToArray();
        var parts = streams.Select((layout, stream) => new SampleBlock(stream, layout)).ToArray();
        var reached = new long[streams.Count];
        foreach (var item in items)
        {
            if (item is not SampleBlock { Stream: var stream } block)
            {
                yield return item;
                continue;
            }

            var end = Math.Min(block.End, ends[stream]);
            while (true)
            {
                var position = Math.Max(reached[stream], block.Position);
                var nextGap = pending[stream].TryPeek(out var gap) ? gap.Position : long.MaxValue;
                if (gap is not null && nextGap <= position)
                {
                    pending[stream].Dequeue();
                    reached[stream] = Math.Max(position, gap.End());
                    yield return gap with { Position = position, Length = reached[stream] - position };
                }
                else if (position < end)
                {
                    reached[stream] = Math.Min(end, nextGap);
                    var count = (int)(reached[stream] - position);
                    yield return count == block.Count ? block : parts[stream].CopyFrom(block, (int)(position - block.Position), count);
                }
                else
                {
                    break;
                }
            }
        }
    }
}
