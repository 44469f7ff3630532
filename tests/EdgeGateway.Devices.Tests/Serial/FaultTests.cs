using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Serial;

/// <summary>Each driver records from its emulator over a pseudo-terminal, in real time.</summary>
public abstract class FaultTests(string device)
{
    [Fact]
    public void A_sound_link_gives_every_sample() => Assert.DoesNotContain(Record("jitter=20", 1.3), gap => gap.Length > 0);

    [Fact]
    public void Lost_packets_and_noise_leave_exact_gaps()
    {
        var gaps = Record("loss=0.05,noise=0.2", 1.5);

        Assert.Contains(gaps, gap => gap is { Cause: GapCause.PacketsLost, Accuracy: GapAccuracy.Exact });
        Assert.Contains(gaps, gap => gap is { Cause: GapCause.LineNoise, Accuracy: GapAccuracy.Exact });
    }

    [Fact]
    public void A_silence_beyond_the_counters_wrap_is_an_exact_gap()
    {
        var gap = Record("silence=1+1.3", 2.6, out var layout).MaxBy(gap => gap.Length)!;

        Assert.Equal(GapAccuracy.Exact, gap.Accuracy);
        Assert.InRange(layout.SecondsAt(gap.Length), 1.29, 1.32);
    }

    [Fact]
    public void An_unplugging_is_a_bounded_gap_and_the_recording_goes_on() =>
        Assert.Contains(Record("unplug=1+0.4", 2.5), gap => gap is { Cause: GapCause.DeviceAbsent, Accuracy: GapAccuracy.Bounded, Length: > 0 });

    private protected List<Gap> Record(string faults, double seconds) => Record(faults, seconds, out _);

    private List<Gap> Record(string faults, double seconds, out StreamLayout layout)
    {
        using var bench = new Bench($"{device},{faults}");
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        var (items, stream) = (new List<SignalItem>(), layout = bench.Source.Header.Streams[0]);
        foreach (var item in bench.Source.Read(deadline.Token))
        {
            items.Add(item is SampleBlock block ? block.Copy() : item);
            if (item is SampleBlock last && stream.SecondsAt(last.End) >= seconds)
            {
                break;
            }
        }

        var (word, rows, _) = Bench.Truth(device);
        Assert.True(DeviceTruth.AssertExact(items, word, rows) > 0);
        return [.. items.OfType<Gap>()];
    }
}

public class CytonFaultTests() : FaultTests("cyton:seed=2")
{
    [Fact]
    public void A_board_that_is_out_of_reach_for_long_is_set_up_again() =>
        Assert.Contains(Record("silence=0.5+6", 7), gap => gap is { Cause: GapCause.DeviceSilent, Accuracy: GapAccuracy.Bounded });
}

public class DaisyFaultTests() : FaultTests("cyton:daisy=yes,seed=3");

public class P2FaultTests() : FaultTests("modulareeg:seed=4");
