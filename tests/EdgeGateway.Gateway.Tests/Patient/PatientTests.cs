using System.Net;
using EdgeGateway.Gateway.Box;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests.Patient;

public sealed class PatientTests : IDisposable
{
    private const string Synthetic = "synthetic:channels=2,rate=250";

    private readonly TempFolder folder = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_event_is_confirmed_only_once_a_reader_of_the_card_finds_it()
    {
        using var gateway = new RunningStation(folder.Path, Synthetic);
        Task<HttpResponseMessage> PressAsync() => gateway.Http.PostAsync("patient/events", null, Cancellation);
        List<Marker> Stored() => [.. gateway.Recordings().Single().Items.OfType<Marker>().Where(marker => marker.Description == PatientEvents.Description)];
        gateway.Station.Control.Monitor();
        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await PressAsync()).StatusCode);

        gateway.Station.Control.Record(new());
        gateway.WaitForSecond(0.5);
        (await PressAsync()).EnsureSuccessStatusCode();
        Assert.True(Assert.Single(Stored()).OnsetSeconds >= 0.4);

        gateway.Station.Control.Pause(isPaused: true);
        (await PressAsync()).EnsureSuccessStatusCode();
        Assert.Equal(2, Stored().Count);
    }

    [Fact]
    public void The_patient_learns_the_state_and_nothing_of_the_study()
    {
        using var gateway = new RunningStation(folder.Path, Synthetic);
        var control = gateway.Station.Control;
        WaitFor(gateway, """{"state":"idle","electrodes":[]}""");

        control.Record(new(Participant: "P07", StartsAt: DateTimeOffset.UtcNow.AddHours(1)));
        WaitFor(gateway, """{"state":"scheduled","electrodes":[]}""");
        control.Stop();
        gateway.WaitUntilIdle();

        control.Record(new(Participant: "P07"));
        WaitFor(gateway, """{"state":"well","electrodes":[]}""");
        control.Pause(isPaused: true);
        WaitFor(gateway, """{"state":"paused","electrodes":[]}""");
    }

    [Fact]
    public void A_flat_electrode_is_named_with_its_place()
    {
        var file = folder["flat.csv"];
        File.WriteAllLines(file, ["time (s),A (uV),B (uV)", .. Enumerable.Range(0, 30_000).Select(i => FormattableString.Invariant($"{i / 100.0:F2},{30 * Math.Sin(i):F1},0.0"))]);
        using var gateway = new RunningStation(folder["data"], $"replay:{file}");
        gateway.Use(new("cap") { Channels = [new(1, "Good", ChannelKind.Eeg), new(2, "E7", ChannelKind.Eeg, Position: new(-90, -36))] });

        gateway.Station.Control.Record(new());

        WaitFor(gateway, """{"state":"electrode","electrodes":[{"name":"E7","kind":"eeg","position":{"theta":-90,"phi":-36}}]}""");
    }

    private static void WaitFor(RunningStation gateway, string view) => Wait.Until(() => gateway.Http.GetStringAsync("patient").GetAwaiter().GetResult() == view, view);
}
