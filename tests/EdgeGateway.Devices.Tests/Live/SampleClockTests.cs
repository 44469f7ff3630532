using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Live;

public sealed class SampleClockTests
{
    private const double RateHz = 500;
    private const double Boot = 98_765.4321;
    private const double JitterSeconds = 0.02;
    private const double FixedDelaySeconds = 0.007;

    [Theory]
    [InlineData(100, 1)]
    [InlineData(100, 10)]
    [InlineData(-100, 10)]
    [InlineData(100, 50)]
    public void After_a_minute_a_trigger_lands_within_one_sample_despite_jitter_and_drift(double ppm, int samplesInPacket)
    {
        List<double> Errors(int seed) => ErrorsInSamples(new(seed), RateHz * (1 + (ppm * 1e-6)), samplesInPacket);

        // The link's fixed delay, as one loopback test would have measured it.
        var delay = Errors(seed: 0).Average();
        var worst = Enumerable.Range(1, 10).SelectMany(Errors).Max(error => Math.Abs(error - delay));

        TestContext.Current.TestOutputHelper!.WriteLine($"At worst {worst:F2} samples from the true moment");
        Assert.InRange(worst, 0, 1);
    }

    [Fact]
    public void The_drift_is_measured_follows_a_change_and_outlasts_a_restart()
    {
        var (clock, random, at) = (new SampleClock(), new Random(1), Boot);
        void Run(double from, double to, double ppm)
        {
            for (var seconds = from; seconds < to; seconds += 0.02)
            {
                clock.Observe(seconds, (at += 0.02 / (1 + (ppm * 1e-6))) + (JitterSeconds * random.NextDouble()));
            }

            Assert.InRange(1e6 * ((1 / clock.Line!.Pace) - 1), ppm - 2, ppm + 2);
        }

        Run(0, 300, ppm: 100);
        Run(300, 900, ppm: 80);
        clock.Restart();
        Run(1000, 1002, ppm: 80);
    }

    /// <summary>Ten minutes of packets that keep their order, with a trigger every second.</summary>
    private static List<double> ErrorsInSamples(Random random, double trueRateHz, int samplesInPacket)
    {
        var layout = new StreamLayout(RateHz, SampleType.Integer, [new("Cz", "µV", 1)]);
        var (header, origin) = (new RecordingHeader([layout]), new TimelineOrigin());
        var member = new RigMember(new MemoryRecording(header, []), "amplifier", place: null, firstStream: 0);
        var junction = new Junction([member], header, origin);
        var (arrivedAt, triggerAt, errors) = (0.0, Boot + 60, new List<double>());
        junction.Open(item => errors.Add((((Marker)item).OnsetSeconds * RateHz) - ((triggerAt - Boot) * trueRateHz)), []);
        for (var last = samplesInPacket - 1; last < 600 * RateHz; last += samplesInPacket)
        {
            arrivedAt = Math.Max(arrivedAt, Boot + (last / trueRateHz) + FixedDelaySeconds + (JitterSeconds * random.NextDouble()));
            if (arrivedAt > triggerAt)
            {
                junction.Mark(new TimedMarker(triggerAt, Marker.Stimulus, "S  1"));
                triggerAt += 0.5 + random.NextDouble();
            }

            member.Clock.Observe(last / RateHz, arrivedAt);
        }

        return errors;
    }
}
