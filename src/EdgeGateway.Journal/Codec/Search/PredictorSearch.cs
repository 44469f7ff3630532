namespace EdgeGateway.Journal.Codec;

/// <summary>Fits a channel's predictor. It works in floating point, which is safe because only its rounded result is sent.</summary>
internal sealed class PredictorSearch
{
    private const int Margin = Predictor.MaxOrder;
    private const int MaxTerms = 1 + Predictor.MaxOrder + (Predictor.MaxReferences * Predictor.Taps);
    private const int WhiteningOrder = 6;
    private const double BitsPerTerm = 8;

    private static readonly int[] Feedbacks = [0, 20, 30];

    private readonly ReferenceSearch referenceSearch = new();
    private readonly Covariance covariance = new();
    private readonly Regression regression = new();
    private readonly Scratch<float> signals = new();
    private readonly Scratch<float> errors = new();
    private readonly Scratch<float> weights = new();

    /// <summary>The signals on offer: source 0 is the channel itself, source n its nth reference. The first is the target.</summary>
    private readonly (int Source, int Lag)[] terms = new (int, int)[MaxTerms];
    private readonly int[] coefficients = new int[MaxTerms];
    private Effort effort = Effort.Fast;
    private int length;
    private int sources;

    private int Stride => Margin + length + 1;

    private Span<float> Signals => signals.Take(sources * Stride);

    private Span<float> Weights => weights.Take(length);

    public void StartSegment(int channels, int differences, Effort segmentEffort)
    {
        (effort, length) = (segmentEffort, differences);
        sources = Math.Min(channels, effort.References + 1);
        referenceSearch.StartSegment(channels, differences, effort);
    }

    public void Fit(SegmentModel model)
    {
        var history = model.History;
        Load(history, [], feedback: 0);
        var own = Lagged(0, 0);
        var typicalDifference = Math.Sqrt(Vectors.Dot<float>(own, own) / Math.Max(1, model.Holds.MovingCount));
        SampleWeights.Even(model.Holds, Weights);
        var whitened = effort.Thorough ? Reweigh(model.Holds, WhiteningOrder, references: 0) : WhitenRoughly();
        var references = referenceSearch.Shortlist(history, whitened, Weights);

        var feedback = 0;
        if (effort.Thorough)
        {
            feedback = ChooseFeedback(history, references);
            Load(history, references, feedback);
            Reweigh(model.Holds, order: 12, Math.Min(references.Length, 6));
        }
        else
        {
            Load(history, references, feedback);
        }

        Select(effort.Order, references.Length, wide: effort.Thorough);

        // The sums wrap at 32 bits, so large differences leave less room for fractional bits.
        var finest = Math.Clamp(27 - (int)Math.Log2(typicalDifference + 1), 0, Predictor.MaxPrecision);
        model.Predictor.Clear();
        (model.Predictor.Precision, model.Predictor.Feedback) = (Quantise(finest), feedback);
        Store(model.Predictor, references);
    }

    private int ChooseFeedback(History history, ReadOnlySpan<int> references)
    {
        var few = references[..Math.Min(references.Length, 4)];
        var (best, leastBits) = (0, double.MaxValue);
        foreach (var feedback in Feedbacks)
        {
            Load(history, few, feedback);
            if (Select(order: 12, few.Length, wide: false) is var bits && bits < leastBits)
            {
                (best, leastBits) = (feedback, bits);
            }
        }

        return best;
    }

    /// <summary>Feeding errors back equals fitting signals that went through a leaky integrator, which keeps the fit linear.</summary>
    private void Load(History history, ReadOnlySpan<int> references, int feedback)
    {
        var leak = (float)feedback / (1 << Predictor.FeedbackBits);
        for (var source = 0; source <= references.Length; source++)
        {
            var padded = Signals.Slice(source * Stride, Stride);
            padded[..Margin].Clear();
            padded[^1] = 0;
            var signal = padded[Margin..];
            Vectors.ToSingle(history.Lagged(source == 0 ? 0 : references[source - 1], 0), signal);
            if (feedback > 0)
            {
                // The bias keeps a decaying sum out of the subnormal range, where arithmetic is slow.
                var sum = 0f;
                foreach (ref var value in signal)
                {
                    value = sum = float.MultiplyAddEstimate(sum, leak, value + 1e-6f);
                }
            }
        }
    }

    private Span<float> Lagged(int source, int lag) => Signals.Slice((source * Stride) + Margin - lag, length);

    private double Select(int order, int references, bool wide)
    {
        var count = 0;
        for (var lag = 0; lag <= Math.Min(order, length / 8); lag++)
        {
            terms[count++] = (0, lag);
        }

        for (var source = 1; source <= references; source++)
        {
            var (first, last) = !wide ? (0, 1) : source <= 4 ? (Predictor.FirstLag, Predictor.FirstLag + Predictor.Taps - 1) : (0, 2);
            for (var lag = first; lag <= last; lag++)
            {
                terms[count++] = (source, lag);
            }
        }

        Span<int> starts = stackalloc int[count];
        for (var i = 0; i < count; i++)
        {
            starts[i] = (terms[i].Source * Stride) + Margin - terms[i].Lag;
        }

        return regression.Select(covariance.Of(Signals, starts, Weights), count, length, count, BitsPerTerm);
    }

    private Span<float> WhitenRoughly()
    {
        var own = Lagged(0, 0);
        var whitened = errors.Take(length);
        own.CopyTo(whitened);
        Vectors.AddScaled(whitened, Lagged(0, 1), -Vectors.Dot<float>(own, Lagged(0, 1)) / (Vectors.Dot<float>(own, own) + 1));
        return whitened;
    }

    /// <summary>Fits a small model and weighs the samples by its errors, which it returns.</summary>
    private Span<float> Reweigh(Holds holds, int order, int references)
    {
        Select(order, references, wide: false);
        regression.Quantise(Predictor.MaxPrecision, coefficients);
        var left = errors.Take(length);
        Lagged(0, 0).CopyTo(left);
        for (var i = 0; i < regression.Chosen.Length; i++)
        {
            var (source, lag) = terms[regression.Chosen[i]];
            Vectors.AddScaled(left, Lagged(source, lag), -(float)coefficients[i] / (1 << Predictor.MaxPrecision));
        }

        SampleWeights.ByErrors(holds, left, Weights);
        return left;
    }

    private int Quantise(int finest)
    {
        var best = Math.Clamp(regression.LikelyPrecision(), 0, finest);
        if (effort.Thorough)
        {
            var leastBits = double.MaxValue;
            for (int precision = Math.Max(0, best - 2), last = Math.Min(best + 1, finest); precision <= last; precision++)
            {
                if (regression.Quantise(precision, coefficients) is var bits && bits < leastBits)
                {
                    (best, leastBits) = (precision, bits);
                }
            }
        }

        regression.Quantise(best, coefficients);
        return best;
    }

    private void Store(Predictor predictor, ReadOnlySpan<int> references)
    {
        Span<int> taps = stackalloc int[references.Length * Predictor.Taps];
        for (var i = 0; i < regression.Chosen.Length; i++)
        {
            var (source, lag) = terms[regression.Chosen[i]];
            ref var place = ref source == 0 ? ref predictor.Own[lag - 1] : ref taps[((source - 1) * Predictor.Taps) + lag - Predictor.FirstLag];
            place = coefficients[i];
        }

        Span<int> nearestFirst = stackalloc int[references.Length];
        references.CopyTo(nearestFirst);
        nearestFirst.Sort();
        foreach (var distance in nearestFirst)
        {
            var used = taps.Slice(references.IndexOf(distance) * Predictor.Taps, Predictor.Taps);
            if (used.ContainsAnyExcept(0))
            {
                used.CopyTo(predictor.AddReference(distance));
            }
        }
    }
}
