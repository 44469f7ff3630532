using System.Collections.Concurrent;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Emulators.Gpio;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Triggers;

public sealed class LoopbackTests
{
    private static readonly TimeProvider Time = TimeProvider.System;

    private readonly EmulatedGpio chip = new(Time);

    [Fact]
    public void Pulses_are_paired_with_their_markers_and_the_rest_is_counted()
    {
        var result = LoopbackResult.Of([1, 2, 3, 4], [1.002, 1.002, 1.05, 1.999, 3.5, 4.005], reach: 0.25);
        Assert.Equal("delay 2.000 ms, jitter 3.000 ms (SD), from -1.000 to 5.000 ms, 3 of 4 pulses", result.ToString());
        Assert.Equal(2, result.Strays);
    }

    [Fact]
    public void The_delay_of_a_wire_is_measured()
    {
        using var output = new Wire(chip);
        var result = new Loopback(output, code: 1, pulses: 4, TimeSpan.FromMilliseconds(20)).Measure(Input(), TestContext.Current.CancellationToken);
        Assert.Equal((4, 0.003, 0), (result.Delays.Count, Math.Round(result.Mean, 6), Math.Round(result.Jitter, 6)));
    }

    [Fact]
    public void The_lag_of_an_amplifiers_samples_is_measured_to_a_sample()
    {
        using var output = new Wire(chip);
        var kind = SourceKind.OfDevice("amplifier", "", (_, _) => new LaggingAmplifier(output.Sent));
        using var rig = new Rig(Lineup.Open([SourceSpec.Parse(kind.Name, [kind])], new(), expected: null));
        rig.Triggers = TriggerInputs.Open([], rig.Header, Time);
        var result = new Loopback(output, code: 1, pulses: 4, TimeSpan.FromMilliseconds(100)).Measure(rig, TestContext.Current.CancellationToken);
        Assert.NotEmpty(result.Delays);
        Assert.All(result.Delays, delay => Assert.InRange(delay, 0.0179, 0.0221));
    }

    [Fact]
    public void An_input_that_cannot_be_opened_ends_the_test_with_its_cause()
    {
        using var output = TriggerOutputs.Open("gpio:17", Time, _ => chip);
        var loopback = new Loopback(output, code: 1, pulses: 1000, TimeSpan.FromSeconds(1));
        Assert.Contains("busy", Assert.Throws<IOException>(() => loopback.Measure(Input(), TestContext.Current.CancellationToken)).Message);
    }

    private IWiredTrigger Input() => (IWiredTrigger)TriggerInputs.Open(["gpio:17"], new([]), Time, _ => chip)[0];

    /// <summary>Its pulses arrive exactly 3 ms late, however busy the machine is.</summary>
    private sealed class Wire(EmulatedGpio chip) : ITriggerOutput
    {
        public string Name => "wire";

        public ConcurrentQueue<double> Sent { get; } = [];

        public int MaxCode => 1;

        public TimeSpan PulseLength => TimeSpan.FromMilliseconds(1);

        public void Open() => chip.Set(17, false);

        public double Pulse(int code)
        {
            var now = Time.Seconds();
            chip.Set(17, code == 1, now + 0.003);
            chip.Set(17, false, now + 0.004);
            Sent.Enqueue(now);
            return now;
        }

        public void Dispose() => Open();
    }

    /// <summary>Its port shows each pulse 20 ms late.</summary>
    private sealed class LaggingAmplifier(ConcurrentQueue<double> pulses) : IDevice, IDriver
    {
        private double? start;
        private long next;

        public StreamLayout Layout { get; } = new(500, SampleType.Integer, [new("Status", "", 1) { Kind = ChannelKind.Status }]);

        public DeviceTraits Traits { get; } = new("Lagging") { CounterPeriod = DeviceTraits.NeverWraps };

        public IDriver Connect(CancellationToken cancellation) => this;

        public bool Read(IDeviceFeed feed)
        {
            start ??= Time.Seconds();
            Thread.Sleep(10);
            for (var block = new SampleBlock(0, Layout).Reset(0, 1); start + Layout.SecondsAt(next) is { } at && at < Time.Seconds(); next++)
            {
                block.Words[0] = pulses.Any(sent => at - sent is >= 0.02 and < 0.03) ? 1 : 0;
                feed.Add(block, at);
            }

            return true;
        }

        public void Dispose()
        {
        }
    }
}
