using System.Numerics;

namespace EdgeGateway.Journal.Codec;

/// <summary>Fits a channel's <see cref="ScaleMix"/> to the errors that its predictor leaves.</summary>
internal sealed class ScaleSearch
{
    private const int Rounds = 12;

    /// <summary>Fewer errors than this cannot pay for a mix of their own.</summary>
    private const int ShortestFitted = 200;

    /// <summary>The bits that a new mix takes to send.</summary>
    private const double MixBits = 20;

    /// <summary>The squared mean size of the error from rounding alone, which the coder's bins already allow for.</summary>
    private const double RoundingShare = 0.053;

    private static readonly float[][] CellBits =
        [.. Distribution.Shapes.Select(shape => Enumerable.Range(0, Distribution.Reach).Select(cell => (float)-Math.Log2(shape.Probability(cell))).ToArray())];

    private readonly Scratch<float> table = new();
    private readonly int[] histogram = new int[Distribution.Reach];
    private int count;

    private Span<float> Errors => Column(ScaleMix.Clues);

    private Span<float> Scales => Column(ScaleMix.Clues + 1);

    public static double MeanError(SegmentModel model)
    {
        var differences = model.History.Current;
        var sums = model.Sums;
        var (total, seen) = (0L, 0);

        // Without feedback the errors do not depend on each other, and a sample of them will do.
        var stride = model.Predictor.Feedback == 0 ? 1 + (2 * (differences.Length / 1024)) : 1;
        foreach (var (start, end) in model.Holds.Moving)
        {
            var forecast = new Forecast(model.Predictor);
            for (var t = start; t < end; t += stride, seen++)
            {
                forecast.Expect(sums[t]);
                total += forecast.Observe(differences[t] - forecast.Whole);
            }
        }

        return total / 256.0 / Math.Max(1, seen);
    }

    public void Fit(SegmentModel model, double meanError, Effort effort)
    {
        var mix = model.Mix;
        mix.LevelCode = Math.Clamp((int)Math.Round(4 * Math.Log2((meanError * 64) + 1e-3)), 0, ScaleMix.MaxLevelCode);
        if (!effort.Thorough || model.Holds.MovingCount < ShortestFitted)
        {
            return;
        }

        Tabulate(model);
        Span<float> weights = stackalloc float[ScaleMix.Clues];
        for (var clue = 0; clue < weights.Length; clue++)
        {
            weights[clue] = (float)mix.Weight((Clue)clue) / (1 << ScaleMix.WeightBits);
        }

        var keptBits = Bits(weights, mix.Shape, mix.Shape).Bits;
        weights.Fill(0.2f);
        weights[(int)Clue.Slope] = 0.02f;
        for (var round = 0; round < Rounds; round++)
        {
            Improve(weights);
        }

        var narrowing = Math.Sqrt(Math.Max(0.1, 1 - (RoundingShare / ((meanError * meanError) + 1e-9))));
        Span<int> codes = stackalloc int[ScaleMix.Clues];
        Round(weights, 1, codes);
        var (bits, shape) = Bits(weights, 0, Distribution.Shapes.Length - 1);
        if (narrowing < 0.95 || bits + MixBits < keptBits)
        {
            Round(weights, narrowing, codes);
            for (var clue = 0; clue < codes.Length; clue++)
            {
                mix.Code((Clue)clue) = codes[clue];
            }

            mix.Shape = shape;
        }
    }

    /// <summary>Rounds the weights to their codes. Each passes its rounding error on, so that the sum stays right.</summary>
    private static void Round(Span<float> weights, double factor, Span<int> codes)
    {
        var owed = 0.0;
        for (var clue = 0; clue < weights.Length; clue++)
        {
            var wanted = (weights[clue] * factor * (1 << ScaleMix.WeightBits)) + (clue == (int)Clue.Slope ? 0 : owed);
            codes[clue] = Math.Min((int)Math.Round(Math.Sqrt(Math.Max(0, wanted))), ScaleMix.MaxWeightCode);
            owed = wanted - (codes[clue] * codes[clue]);
            weights[clue] = (float)(codes[clue] * codes[clue]) / (1 << ScaleMix.WeightBits);
        }
    }

    private Span<float> Column(int index) => table.Take((ScaleMix.Clues + 3) * count).Slice(index * count, count);

    /// <summary>Lists every clue and the error at each moving sample.</summary>
    private void Tabulate(SegmentModel model)
    {
        count = model.Holds.MovingCount;
        ReadOnlySpan<int> differences = model.History.Current, sums = model.Sums, now = model.Surprise.Now, around = model.Surprise.Around;
        Span<float> recent = Column((int)Clue.Recent), lasting = Column((int)Clue.Lasting), slope = Column((int)Clue.Slope), errors = Errors;
        Span<float> othersNow = Column((int)Clue.OthersNow), othersAround = Column((int)Clue.OthersAround);
        Column((int)Clue.Level).Fill(model.Mix.Level);
        var perSurprise = (float)model.Mix.Level / Surprise.Usual;
        var (tracker, row) = (new ScaleTracker(model.Mix), 0);
        foreach (var (start, end) in model.Holds.Moving)
        {
            var forecast = new Forecast(model.Predictor);
            for (var t = start; t < end; t++, row++)
            {
                forecast.Expect(sums[t]);
                (recent[row], lasting[row], slope[row]) = (tracker.Recent, tracker.Lasting, forecast.Slope);
                (othersNow[row], othersAround[row]) = (now[t] * perSurprise, (around[t] >> 3) * perSurprise);
                var error = forecast.Observe(differences[t] - forecast.Whole);
                tracker.Observe(error);
                errors[row] = error;
            }
        }
    }

    private void Mix(ReadOnlySpan<float> weights)
    {
        Scales.Fill(ScaleTracker.LeastScale);
        for (var clue = 0; clue < weights.Length; clue++)
        {
            Vectors.AddScaled(Scales, Column(clue), weights[clue]);
        }
    }

    /// <summary>One multiplicative step towards the most likely weights, which keeps them positive.</summary>
    private void Improve(Span<float> weights)
    {
        Mix(weights);
        var whole = count / Vector<float>.Count * Vector<float>.Count;
        Span<float> inverses = Scales[..whole], pulls = Column(ScaleMix.Clues + 2)[..whole];
        Span<Vector<float>> inverse = Vectors.Writable(inverses), pull = Vectors.Writable(pulls), errors = Vectors.Writable(Errors);
        for (var i = 0; i < inverse.Length; i++)
        {
            inverse[i] = Vector<float>.One / inverse[i];
            pull[i] = Vector.MinNative(errors[i] * inverse[i], new Vector<float>(12)) * inverse[i];
        }

        for (var clue = 0; clue < weights.Length; clue++)
        {
            var ratio = (Vectors.Dot<float>(pulls, Column(clue)) + 1e-6f) / (Vectors.Dot<float>(inverses, Column(clue)) + 1e-6f);
            weights[clue] *= ratio;
        }
    }

    /// <summary>The errors' code length under the best of a range of shapes, up to a constant.</summary>
    private (double Bits, int Shape) Bits(ReadOnlySpan<float> weights, int firstShape, int lastShape)
    {
        Mix(weights);
        Array.Clear(histogram);
        ReadOnlySpan<float> scales = Scales, errors = Errors;
        var (product, exponents) = (1.0, 0.0);
        for (var i = 0; i < scales.Length; i++)
        {
            histogram[(int)float.MinNative(Distribution.CellsPerScale * errors[i] / scales[i], Distribution.Reach - 1)]++;
            product *= scales[i];
            if (product > 1e280)
            {
                (product, exponents) = (1, exponents + Math.Log2(product));
            }
        }

        var best = (Bits: double.MaxValue, Shape: 0);
        for (var shape = firstShape; shape <= lastShape; shape++)
        {
            var bits = exponents + Math.Log2(product);
            for (var cell = 0; cell < histogram.Length; cell++)
            {
                bits += histogram[cell] * CellBits[shape][cell];
            }

            best = bits < best.Bits ? (bits, shape) : best;
        }

        return best;
    }
}
