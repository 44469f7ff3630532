using EdgeGateway.Signals;
using EdgeGateway.Signals.Filters;

namespace EdgeGateway.Http.Review;

/// <summary>Computes the lines of a derivation that lie in one stream, sample by sample. Voltages come in µV.</summary>
internal sealed class StreamDeriver
{
    /// <summary>Samples at a time, so that memory does not grow with lines times a stored block's length.</summary>
    private const int Batch = 256;

    private readonly (int Row, Reference? Minus)[] lines;
    private readonly Reference[] references;
    private readonly Dictionary<int, double[]> inputs;
    private readonly BiquadCascade cascade;
    private readonly SampleBlock piece;
    private readonly SampleBlock result;
    private readonly double[] frames;

    /// <param name="own">The lines of one stream, at least one.</param>
    public StreamDeriver(StreamLayout layout, IReadOnlyList<ChannelAddress> channels, Derivation derivation, IReadOnlyList<DerivedLine> own)
    {
        var byNumber = own.Where(line => line.Reference is not null).DistinctBy(line => line.Reference)
            .ToDictionary(line => line.Reference!.Value, line => new Reference([.. derivation.MinusOf(line).Select(channel => channels[channel].Index)], new double[Batch]));
        references = [.. byNumber.Values];
        lines = [.. own.Select(line => (channels[line.Channel].Index, line.Reference is { } number ? byNumber[number] : null))];
        inputs = lines.Select(line => line.Row).Union(references.SelectMany(reference => reference.Rows)).ToDictionary(row => row, _ => new double[Batch]);
        cascade = new([.. own.Select(line => line.FiltersAt(layout.RateHz))]);
        frames = new double[Batch * cascade.Stride];

        var stream = channels[own[0].Channel].Stream;
        piece = new(stream, layout with { Channels = [.. layout.Channels.Select(Units.InMicrovolts)] });
        result = new(stream, new(layout.RateHz, SampleType.Float32, [.. lines.Select(line => piece.Layout.Channels[line.Row]).Select(channel => new Channel(channel.Name, channel.Unit, 1))]));
    }

    /// <summary>A channel for each line, named as the one that it starts from.</summary>
    public StreamLayout Layout => result.Layout;

    /// <summary>Each result is valid until the next. A jump in position restarts the filters.</summary>
    public IEnumerable<SampleBlock> Derive(SampleBlock block)
    {
        if (block.Position != result.End)
        {
            cascade.Restart();
        }

        for (var start = 0; start < block.Count; start += Batch)
        {
            piece.CopyFrom(block, start, Math.Min(Batch, block.Count - start));
            ReadPiece();
            FilterPiece();
            yield return result;
        }
    }

    private void ReadPiece()
    {
        foreach (var (row, values) in inputs)
        {
            piece.ReadPhysical(row, values);
        }

        foreach (var (rows, mean) in references)
        {
            Array.Clear(mean);
            foreach (var row in rows)
            {
                var values = inputs[row];
                for (var i = 0; i < piece.Count; i++)
                {
                    mean[i] += values[i] / rows.Length;
                }
            }
        }
    }

    private void FilterPiece()
    {
        result.Reset(piece.Position, piece.Count);
        for (var line = 0; line < lines.Length; line++)
        {
            var (plus, minus) = (inputs[lines[line].Row], lines[line].Minus?.Mean);
            for (var i = 0; i < piece.Count; i++)
            {
                frames[(i * cascade.Stride) + line] = plus[i] - (minus?[i] ?? 0);
            }
        }

        cascade.Process(frames.AsSpan(0, piece.Count * cascade.Stride));
        for (var line = 0; line < lines.Length; line++)
        {
            var (plus, minus) = (inputs[lines[line].Row], lines[line].Minus?.Mean);
            var words = result.Row(line);
            for (var i = 0; i < words.Length; i++)
            {
                // The filters bridge a missing reading, but the page must show that it is missing.
                words[i] = BitConverter.SingleToInt32Bits(double.IsFinite(plus[i] - (minus?[i] ?? 0)) ? (float)frames[(i * cascade.Stride) + line] : float.NaN);
            }
        }
    }

    private sealed record Reference(int[] Rows, double[] Mean);
}
