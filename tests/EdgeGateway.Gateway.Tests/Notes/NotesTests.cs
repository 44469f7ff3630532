using System.Net;
using System.Net.Http.Json;
using EdgeGateway.Devices.Live;
using EdgeGateway.Gateway.Notes;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Signals;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace EdgeGateway.Gateway.Tests.Notes;

public sealed class NotesTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public async Task A_note_lies_where_it_was_begun_and_an_interval_spans_from_there_to_its_end()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var gateway = new RunningStation(folder.Path, "synthetic:channels=2,interval=100");
        async Task<HttpStatusCode> Post(string path, string text = "", double ago = 0) => (await gateway.Http.PostAsJsonAsync(path, new { text, ago_s = ago }, cancellation)).StatusCode;
        gateway.Use(new("w") { TriggerNames = new Dictionary<string, string> { ["S  1"] = "Tone", ["R  1"] = "Button" } });
        Assert.Equal(HttpStatusCode.UnprocessableEntity, await Post("notes", "too early"));
        gateway.Station.Control.Record(new());
        gateway.WaitForSecond(1.5);

        HttpStatusCode[] answers = [await Post("notes", "first"), await Post("notes", "Müde <b>", ago: 1), await Post("intervals", "Drowsy", ago: 0.5), await Post("intervals/1/end"), await Post("notes", "last")];
        Assert.All(answers, answer => Assert.Equal(HttpStatusCode.OK, answer));
        Assert.All([await Post("notes", " "), await Post("notes", "a\nb"), await Post("notes", "a", ago: -1)], answer => Assert.Equal(HttpStatusCode.BadRequest, answer));
        Assert.Equal(HttpStatusCode.UnprocessableEntity, await Post("intervals/1/end"));
        await Wait.UntilAsync(async () => (await gateway.Http.GetStringAsync("notes", cancellation)).Contains("\"last\"", StringComparison.Ordinal), "the list");
        Assert.Matches("\"Button\",\"count\":0.*\"Tone\",\"count\":[1-9]", await gateway.Http.GetStringAsync("triggers", cancellation));
        gateway.Station.Control.Stop();
        gateway.WaitUntilIdle();

        var notes = Assert.Single(gateway.Recordings()).Items.OfType<Marker>().Where(marker => marker.Type == Marker.Comment).ToDictionary(marker => marker.Description);
        var (from, to) = (notes["first"].OnsetSeconds - 0.2, notes["last"].OnsetSeconds + 0.2);
        Assert.All([notes["Müde <b>"].OnsetSeconds + 1, notes["Drowsy start"].OnsetSeconds + 0.5, notes["Drowsy"].OnsetSeconds + notes["Drowsy"].DurationSeconds], seconds => Assert.InRange(seconds, from, to));
        Assert.DoesNotContain("last", await gateway.Http.GetStringAsync("notes", cancellation));
    }

    [Fact]
    public void The_hyperventilation_timer_makes_its_notes_through_a_pause_and_the_time_after()
    {
        var (time, notes) = (new FakeTimeProvider(), new List<string>());
        var zero = time.Seconds();
        using var timer = new Hyperventilation(
            marker =>
            {
                notes.Add($"{marker.At - zero:F0}+{marker.DurationSeconds:F0} {marker.Description}");
                return true;
            },
            time);

        timer.Start(new(Seconds: 90, PostSeconds: 70, EveryS: 30));
        time.Advance(TimeSpan.FromSeconds(40));
        timer.Pause();
        time.Advance(TimeSpan.FromSeconds(100));
        Assert.Equal(("paused", 40), (timer.View.Phase, Math.Round(timer.View.ElapsedS)));
        Assert.Throws<UserException>(() => timer.Start(new()));
        timer.Resume();
        time.Advance(TimeSpan.FromSeconds(200));

        Assert.Equal(
            ["0+0 HV start", "30+0 HV 0:30", "40+0 HV paused", "140+0 HV resumed", "160+0 HV 1:00", "0+190 Hyperventilation", "190+0 HV end", "220+0 Post HV 0:30", "250+0 Post HV 1:00", "260+0 Post HV end"],
            notes);
        Assert.Equal("idle", timer.View.Phase);
        Assert.Throws<UsageException>(() => timer.Start(new(Seconds: 601)));
    }

    [Fact]
    public void Triggers_are_missed_only_once_they_have_begun_and_not_during_a_pause()
    {
        var (status, isPaused) = (new StatusBoard(TimeProvider.System, NullLogger.Instance), false);
        var watch = new TriggerWatch(new([new(1, SampleType.Integer, [new("Cz", "µV", 1)])]), silenceSeconds: 10, () => isPaused, status);
        bool IsMissedAt(int second, string? marker = null)
        {
            watch.Add(new Gap(0, 0, second, ""));
            watch.Add(new Marker(second, 0, marker ?? Marker.Comment, "x"));
            return status.Problems is [_];
        }

        Assert.Equal([false, false, false, true, false], [IsMissedAt(100), IsMissedAt(101, Marker.Stimulus), IsMissedAt(111), IsMissedAt(112), IsMissedAt(113, Marker.Response)]);
        isPaused = true;
        Assert.False(IsMissedAt(200));
        isPaused = false;
        Assert.True(IsMissedAt(211));
        watch.Close();
        Assert.Empty(status.Problems);
    }

    public void Dispose() => folder.Dispose();
}
