using EdgeGateway.Formats;
using EdgeGateway.Journal.Clocks;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Tests.Clocks;

public sealed class ClockCorrectionTests : IDisposable
{
    private static readonly ClockAnchor BootedIn1970 = new("first boot", 100, DateTime.UnixEpoch.AddSeconds(100), ClockQuality.Unset);
    private readonly TestJournal journal = new();

    [Theory]
    [InlineData(ClockQuality.Phone)]
    [InlineData(ClockQuality.Archive)]
    [InlineData(ClockQuality.Ntp)]
    public void A_time_heard_after_the_end_dates_the_recording_and_is_noted_once(object quality)
    {
        journal.Now = BootedIn1970;
        journal.RecordPlain();
        journal.Now = new("first boot", 100 + 3600, TestJournal.Noon, (ClockQuality)quality) { UncertaintySeconds = 0.1 };

        new LateAnchors(journal.Store(), journal).Add();
        new LateAnchors(journal.Store(), journal).Add();

        using var recording = journal.Open();
        var start = recording.Header.Start!;
        Assert.Equal((new DateTime(2026, 3, 1, 12, 0, 0), TimeSpan.FromHours(1), (ClockQuality)quality), (start.Local, start.UtcOffset!.Value, start.Quality));
        Assert.Equal(0.46, start.UncertaintySeconds!.Value, 0.01);
        Assert.Equal(2, journal.Store().Runs.Count);
    }

    [Fact]
    public void A_time_heard_in_a_later_boot_says_nothing_of_an_earlier_one()
    {
        journal.Now = BootedIn1970;
        journal.RecordPlain();
        journal.Now = new("second boot", 200, TestJournal.Noon, ClockQuality.Ntp);

        new LateAnchors(journal.Store(), journal).Add();

        using var recording = journal.Open();
        Assert.Equal(ClockQuality.Unset, recording.Header.Start!.Quality);
        Assert.Single(journal.Store().Runs);
    }

    [Theory]
    [InlineData(-86400)]
    [InlineData(3600)]
    public void A_jump_of_the_wall_clock_moves_no_sample(double seconds)
    {
        using (var writer = journal.Start())
        {
            journal.Feed(writer, 20);
            journal.Now = journal.Now with { Utc = journal.Now.Utc.AddSeconds(seconds) };
            journal.Feed(writer, 20);
            writer.End("stopped");
        }

        using var recording = journal.Open();
        Assert.Equal(40, recording.DurationSeconds);
        Assert.Empty(recording.Gaps);
    }

    [Theory]
    [InlineData("2026-10-25T00:30:00Z", 2)]
    [InlineData("2026-10-25T01:30:00Z", 1)]
    public void The_hour_that_daylight_saving_repeats_is_told_apart_by_its_offset(string utc, int offsetHours)
    {
        journal.Now = journal.Now with { Utc = DateTimeOffset.Parse(utc, System.Globalization.CultureInfo.InvariantCulture).UtcDateTime };

        var start = Exported(journal.RecordPlain(), "out.edf");

        Assert.Equal((new DateTime(2026, 10, 25, 2, 30, 0), TimeSpan.FromHours(offsetHours)), (start.Local, start.UtcOffset!.Value));
    }

    [Theory]
    [InlineData(100, "out.edf")]
    [InlineData(-100, "out.vhdr")]
    public void An_export_says_how_far_the_amplifiers_crystal_is_off(double ppm, string file)
    {
        using (var writer = journal.Start())
        {
            for (var second = 0; second < 600; second += 20)
            {
                journal.Feed(writer, 20);
                journal.Pass((20 / (1 + (ppm * 1e-6))) - 20);
            }

            writer.End("stopped");
        }

        Assert.Equal(ppm, Exported(journal, file).DriftPpm!.Value, 4.0);
    }

    public void Dispose() => journal.Dispose();

    private static StartTime Exported(TestJournal journal, string file)
    {
        using var recording = journal.Open();
        using var integers = new MemoryRecording(recording.Header with { Streams = [recording.Header.Streams[0]] }, [journal.Fed[0]]);
        RecordingFiles.Save(integers, journal.Folder[file], new(), TestContext.Current.CancellationToken);
        using var exported = RecordingFiles.Open(journal.Folder[file]);
        return exported.Header.Start!;
    }
}
