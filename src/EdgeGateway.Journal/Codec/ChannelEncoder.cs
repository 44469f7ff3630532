namespace EdgeGateway.Journal.Codec;

/// <summary>Writes a segment's integers, one channel after the other.</summary>
internal sealed class ChannelEncoder(RangeEncoder coder)
{
    /// <summary>Fewer samples than this cannot pay for a model.</summary>
    private const int ShortestPredicted = 6;

    /// <summary>Uniform noise has a mean error of a quarter of its range; prediction pays only a little below that.</summary>
    private const double NoiseRangeToError = 5;

    private readonly SegmentModel model = new();
    private readonly PredictorSearch predictorSearch = new();
    private readonly ScaleSearch scaleSearch = new();
    private Effort effort = Effort.Fast;

    public void StartSegment(int channels, int samples, CodecLevel level)
    {
        effort = level == CodecLevel.Best ? Effort.Best : Effort.Fast;
        model.Reset(channels, samples);
        predictorSearch.StartSegment(channels, model.History.Length, effort);
    }

    public void Write(ReadOnlySpan<int> samples)
    {
        var plain = PackedBlock.For(samples);
        if (plain.Width == 0 || samples.Length < ShortestPredicted)
        {
            WritePlain(samples, plain);
            return;
        }

        var step = Differences.Take(samples, model.History.Current, model.Holds);
        predictorSearch.Fit(model);
        model.Predictor.SumReferences(model.History, model.Sums);
        model.Predictor.AddOwn(model.History, model.Sums);
        var meanError = ScaleSearch.MeanError(model);
        if (model.Holds.Moving.Count == 1 && meanError * step * NoiseRangeToError > 1L << plain.Width)
        {
            WritePlain(samples, plain);
            return;
        }

        scaleSearch.Fit(model, meanError, effort);
        WriteStart(samples[0], plain: false);
        coder.WriteNumber(Field.Step, step, 1);
        model.Holds.Write(coder);
        model.Predictor.Write(coder, model.History);
        model.Mix.Write(coder);
        WriteDifferences();
        model.Surprise.Absorb();
        model.History.Keep();
    }

    private void WriteStart(int first, bool plain)
    {
        coder.WriteSigned(Field.First, first, model.FirstBits);
        model.FirstBits = FieldOdds.MagnitudeBits(first);
        coder.WriteFlag(Field.Choice, Choice.Plain, plain);
    }

    private void WritePlain(ReadOnlySpan<int> samples, PackedBlock packing)
    {
        WriteStart(packing.Least, plain: true);
        coder.WriteNumber(Field.Width, (ulong)packing.Width, 0);
        foreach (var sample in samples)
        {
            coder.WriteBits((uint)(sample - packing.Least), packing.Width);
        }
    }

    private void WriteDifferences()
    {
        var distribution = Distribution.Shapes[model.Mix.Shape];
        var differences = model.History.Current;
        var sums = model.Sums;
        var known = model.Surprise.Mix(model.Mix);
        var surprises = model.Surprise.Current;
        surprises.Fill(Surprise.Usual);
        var tracker = new ScaleTracker(model.Mix);
        foreach (var (start, end) in model.Holds.Moving)
        {
            var forecast = new Forecast(model.Predictor);
            for (var t = start; t < end; t++)
            {
                forecast.Expect(sums[t]);
                var residual = differences[t] - forecast.Whole;
                distribution.Write(coder, residual, forecast.Fraction, tracker.Scale(known[t], forecast.Slope));
                surprises[t] = tracker.Observe(forecast.Observe(residual));
            }
        }
    }
}
