using System.Collections.Concurrent;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Devices.Tests.Live;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Rigs;

public sealed class RigTests : IDisposable
{
    private readonly ScriptedDevice first = new();
    private readonly ScriptedDevice second = new();
    private readonly ConcurrentDictionary<string, string?> problems = [];
    private readonly List<SignalItem> items = [];

    [Fact]
    public void Neither_a_failing_device_nor_a_failing_trigger_stops_the_others()
    {
        using var rig = Open([first, second]);
        rig.Triggers = [new AbsentTrigger()];

        Run(rig, item => (second.IsBroken |= item is SampleBlock { Stream: 1 }) && problems.Count(problem => problem.Value is not null) == 2 && Reached(rig, 0) > 1);

        Assert.Equal(["Cz", "D2 Cz"], rig.Header.ChannelsInOrder().Select(address => address.Channel.Name));
        Assert.True(DeviceTruth.AssertExact(items, (number, _) => (int)number, rows: 1) > 200);
        Assert.Equal(GapCause.DeviceStopped, items.OfType<Gap>().Last(gap => gap.Stream == 1).Cause);
        Assert.Contains("no such chip", problems["trigger gpio"]);
    }

    [Fact]
    public void An_unattended_rig_begins_without_an_absent_device_and_says_when_it_has_come()
    {
        first.IsPlugged = false;
        Assert.Throws<IOException>(() => Open([first, second]));
        using var rig = Open([first, second], isUnattended: true);

        Assert.Throws<RigChangedException>(() => Run(rig, _ => !(first.IsPlugged = true)));

        Assert.Equal("D2 Cz", Assert.Single(rig.Header.ChannelsInOrder()).Channel.Name);
        Assert.NotEmpty(items);
    }

    [Fact]
    public void A_resumed_rig_keeps_the_place_of_an_absent_device()
    {
        using var earlier = Open([first, second]);
        second.IsPlugged = false;
        using var rig = Open([first, second], isUnattended: true, earlier.Header);

        Run(rig, item => (second.IsPlugged |= Reached(rig, 0) > 0.5) && item is SampleBlock { Stream: 1 });

        Assert.Equal(earlier.Header.ChannelsInOrder(), rig.Header.ChannelsInOrder());
        var gap = items.OfType<Gap>().First(gap => gap.Stream == 1);
        Assert.Equal((0, GapCause.DeviceAbsent), (gap.Position, gap.Cause));
        Assert.True(gap.MaxLength >= 0.5 * ScriptedDevice.RateHz);
    }

    [Fact]
    public void An_impedance_check_subtracts_the_series_resistor_and_marks_what_it_disturbs()
    {
        using var rig = Open([first]);
        Assert.True(rig.TryCheckImpedance(seriesKiloohms: 10));

        Run(rig, item => item is ImpedanceCheck);

        Assert.Equal(40, Assert.Single(Assert.Single(items.OfType<ImpedanceCheck>()).Electrodes).Kiloohms!.Value, tolerance: 0.5);
        var marks = items.OfType<Marker>().Where(marker => marker is { Type: Marker.BadInterval, Channel: "Cz" }).ToList();
        var disturbed = items.OfType<SampleBlock>().Where(block => block.Words.ContainsAnyInRange(-300, -1));
        Assert.All(disturbed, block => Assert.Contains(marks, mark =>
            mark.OnsetSeconds <= block.Layout.SecondsAt(block.Position) + 1e-9 && block.Layout.SecondsAt(block.End) <= mark.OnsetSeconds + mark.DurationSeconds));
        Assert.NotEmpty(disturbed);
    }

    [Fact]
    public void A_source_that_cannot_measure_says_so()
    {
        using var rig = new Rig(Lineup.Open([SourceSpec.Parse("synthetic", Sources.Kinds)], new()));

        Assert.False(rig.TryCheckImpedance(seriesKiloohms: 0));
        Assert.Contains("synthetic cannot", rig.WhyNoCheck);
    }

    [Fact]
    public void Checks_follow_their_schedule_and_the_last_leaves_time_to_finish()
    {
        var schedule = new ImpedanceSchedule(new() { AtStart = true, AtEnd = true, EveryMinutes = 10 }, endSeconds: 1500);
        var starts = new List<int>();

        for (var second = 0; second < 1500; second++)
        {
            starts.AddRange(schedule.IsDue(second, usualSeconds: 20, isChecking: starts is [.., var last] && second <= last + 31) ? [second] : []);
        }

        Assert.Equal([0, 600, 1200, 1440], starts);
    }

    [Fact]
    public void A_marker_tells_how_far_a_second_crystal_has_run_off()
    {
        var header = new RecordingHeader([new(500, SampleType.Integer, [new("Cz", "µV", 1)])]);
        RigMember[] members = [.. Enumerable.Range(0, 2).Select(place => new RigMember(new MemoryRecording(header, []), $"amp{place}", place, place))];
        var junction = new Junction(members, header, new());
        junction.Open(items.Add, []);
        for (var second = 0; second <= 600; second++)
        {
            members[0].Clock.Observe(second, second);
            members[1].Clock.Observe(second * (1 + 100e-6), second);
        }

        junction.MarkDrift(600);

        Assert.Equal(new Marker(600, 0, Marker.Sync, "amp1 +60.0 ms +100.0 ppm"), Assert.Single(items));
    }

    public void Dispose()
    {
        first.Dispose();
        second.Dispose();
    }

    private Rig Open(ScriptedDevice[] devices, bool isUnattended = false, RecordingHeader? expected = null) => new(Lineup.Open(
        [.. devices.Select((device, index) => SourceSpec.Parse<SourceKind>($"amp{index}", [device.Kind($"amp{index}")]))],
        new() { IsUnattended = isUnattended, Report = (subject, problem) => problems[subject] = problem },
        expected));

    private double Reached(Rig rig, int stream) => rig.Header.SecondsReachedBy(items.FindLast(item => (item as SampleBlock)?.Stream == stream) ?? new Gap(stream, 0, 0, "")) ?? 0;

    private void Run(Rig rig, Func<SignalItem, bool> isEnough)
    {
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token);
        rig.Run(
            item =>
            {
                items.Add(item is SampleBlock block ? block.Copy() : item);
                if (isEnough(item))
                {
                    stop.Cancel();
                }
            },
            stop.Token);
        Assert.False(deadline.IsCancellationRequested);
    }

    private sealed class AbsentTrigger : IWiredTrigger
    {
        public string Name => "gpio";

        public void Listen(Action opened, Action<TimedMarker> found, CancellationToken cancellation) => throw new IOException("There is no such chip.");
    }
}
