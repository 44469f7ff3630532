using System.Runtime.InteropServices;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Averaging;

/// <summary>The newest samples of some channels of a stream of singles. A gap reads as NaN.</summary>
internal sealed class SignalHistory(int[] channels, int length)
{
    private readonly float[][] rings = [.. channels.Select(_ => new float[length])];

    public long End { get; private set; }

    /// <summary>At most as many samples as the history is long.</summary>
    public void Add(SampleBlock block, int start, int count)
    {
        var at = (int)(End % length);
        var first = Math.Min(count, length - at);
        for (var index = 0; index < channels.Length; index++)
        {
            var values = MemoryMarshal.Cast<int, float>(block.Row(channels[index]).Slice(start, count));
            values[..first].CopyTo(rings[index].AsSpan(at));
            values[first..].CopyTo(rings[index]);
        }

        End += count;
    }

    public void SkipTo(long position)
    {
        for (var slot = Math.Max(End, position - length); slot < position; slot++)
        {
            foreach (var ring in rings)
            {
                ring[slot % length] = float.NaN;
            }
        }

        End = Math.Max(End, position);
    }

    /// <param name="segment">Gets one row after the other.</param>
    /// <returns>False unless every sample is there.</returns>
    public bool TryRead(long from, int points, Span<double> segment)
    {
        if (from < Math.Max(0, End - length) || from + points > End)
        {
            return false;
        }

        for (var index = 0; index < rings.Length; index++)
        {
            for (int point = 0, slot = (int)(from % length); point < points; point++, slot = slot + 1 == length ? 0 : slot + 1)
            {
                if (!double.IsFinite(segment[(index * points) + point] = rings[index][slot]))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
