using System.Numerics;

namespace EdgeGateway.Journal.Codec;

/// <summary>Reads a segment's integers, one channel after the other.</summary>
internal sealed class ChannelDecoder
{
    private readonly SegmentModel model = new();
    private readonly int[] oldestFirst = new int[Predictor.MaxOrder];

    public void StartSegment(int channels, int samples) => model.Reset(channels, samples);

    public void Read(ref RangeDecoder coder, Span<int> samples)
    {
        var first = (int)coder.ReadSigned(Field.First, model.FirstBits);
        model.FirstBits = FieldOdds.MagnitudeBits(first);
        if (coder.ReadFlag(Field.Choice, Choice.Plain))
        {
            var width = coder.ReadAtMost(Field.Width, 0, 32);
            foreach (ref var sample in samples)
            {
                sample = first + (int)coder.ReadBits(width);
            }

            return;
        }

        var step = (int)coder.ReadNumber(Field.Step, 1);
        model.Holds.Read(ref coder, model.History.Length);
        model.Predictor.Read(ref coder, model.History);
        model.Mix.Read(ref coder);
        ReadDifferences(ref coder);
        Integrate(first, step, samples);
        model.Surprise.Absorb();
        model.History.Keep();
    }

    private void Integrate(int sample, int step, Span<int> samples)
    {
        var differences = model.History.Current;
        var held = 0;
        for (var stretch = 0; stretch < model.Holds.Moving.Count; stretch++)
        {
            var (start, end) = model.Holds.Moving[stretch];
            samples[held..(start + 1)].Fill(sample);
            for (var t = start; t < end; t++)
            {
                samples[t + 1] = sample += differences[t] * step;
            }

            (held, sample) = (end + 1, sample + model.Holds.JumpAfter(stretch));
        }
    }

    private void ReadDifferences(ref RangeDecoder coder)
    {
        var (predictor, distribution) = (model.Predictor, Distribution.Shapes[model.Mix.Shape]);
        var sums = model.Sums;
        predictor.SumReferences(model.History, sums);
        predictor.Own.CopyTo(oldestFirst, 0);
        Array.Reverse(oldestFirst);

        // The newest difference stays in a register: a vector load would have to wait for its store.
        var newestCoefficient = oldestFirst[^1];
        var older = Math.Min((predictor.Order + Vector<int>.Count - 2) / Vector<int>.Count * Vector<int>.Count, Predictor.MaxOrder - 1);
        var skipped = Predictor.MaxOrder - 1 - older;
        ReadOnlySpan<int> coefficients = oldestFirst.AsSpan(skipped, older);

        var past = model.History.CurrentWithPast;
        past.Clear();
        var known = model.Surprise.Mix(model.Mix);
        var surprises = model.Surprise.Current;
        surprises.Fill(Surprise.Usual);
        var tracker = new ScaleTracker(model.Mix);
        foreach (var (start, end) in model.Holds.Moving)
        {
            var (forecast, newest) = (new Forecast(predictor), 0);
            for (var t = start; t < end; t++)
            {
                forecast.Expect(sums[t] + Vectors.Dot(coefficients, past.Slice(t + skipped, older)) + (newest * newestCoefficient));
                var residual = distribution.Read(ref coder, forecast.Fraction, tracker.Scale(known[t], forecast.Slope));
                past[Predictor.MaxOrder + t] = newest = forecast.Whole + residual;
                surprises[t] = tracker.Observe(forecast.Observe(residual));
            }
        }
    }
}
