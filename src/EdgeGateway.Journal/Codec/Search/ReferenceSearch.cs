namespace EdgeGateway.Journal.Codec;

/// <summary>Shortlists the earlier channels whose whitened signals best explain the current one's.</summary>
internal sealed class ReferenceSearch
{
    private const double BitsPerReference = 5;

    private readonly Scratch<float> ring = new();
    private readonly Scratch<float> products = new();
    private readonly Scratch<double> covariance = new();
    private readonly Regression regression = new();
    private Effort effort = Effort.Fast;
    private int slots;
    private int length;

    public void StartSegment(int channels, int differences, Effort segmentEffort)
    {
        effort = segmentEffort;
        (slots, length) = (Math.Min(channels, effort.Candidates + 1), Math.Min(differences, effort.Thorough ? 4096 : 1024));
    }

    /// <summary>Must see every channel that the history keeps.</summary>
    /// <returns>Distances, the most useful first.</returns>
    public ReadOnlySpan<int> Shortlist(History history, ReadOnlySpan<float> whitened, ReadOnlySpan<float> weights)
    {
        var signals = ring.Take(slots * length);
        var known = products.Take(slots * slots);
        var size = Math.Min(history.Kept + 1, slots);
        Span<int> slotAt = stackalloc int[size];
        for (var distance = 0; distance < size; distance++)
        {
            slotAt[distance] = (history.Kept - distance) % slots;
        }

        var own = signals.Slice(slotAt[0] * length, length);
        Vectors.Multiply(whitened, weights, own);
        foreach (var slot in slotAt)
        {
            known[(slotAt[0] * slots) + slot] = known[(slot * slots) + slotAt[0]] = Vectors.Dot<float>(own, signals.Slice(slot * length, length));
        }

        var matrix = covariance.Take(size * size);
        for (var row = 0; row < size; row++)
        {
            var source = known.Slice(slotAt[row] * slots, slots);
            var target = matrix.Slice(row * size, size);
            for (var column = 0; column < target.Length; column++)
            {
                target[column] = source[slotAt[column]];
            }
        }

        // Among few candidates all get their chance: a neighbour may help at another lag than this comparison's.
        var bitsPerReference = size - 1 <= effort.References ? -1 : BitsPerReference;
        regression.Select(matrix, size, length, effort.References, bitsPerReference);
        return regression.Chosen;
    }
}
