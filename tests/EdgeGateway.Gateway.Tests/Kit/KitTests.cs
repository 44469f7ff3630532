using System.Net;
using EdgeGateway.Gateway.Access;
using EdgeGateway.Gateway.Control;
using EdgeGateway.Gateway.Kit;
using EdgeGateway.Gateway.Tests.Access;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests.Kit;

public sealed class KitTests : IDisposable
{
    private const string Synthetic = "synthetic:channels=2,rate=250";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_order_waits_through_a_restart_until_a_recording_has_its_id_and_does_not_come_back()
    {
        using (var first = new RunningStation(folder.Path, Synthetic))
        {
            Answer Order(params string[] arguments) => first.Ask("POST commands", new { verb = "order", arguments });
            Assert.All([Order("../A 1", "plain", "2"), Order("../A 1", "plain", "24"), Order("B", "plain"), Order("C", "plain")], answer => Assert.Equal(HttpStatusCode.OK, answer.Status));
            Assert.All(
                [Order("D", "absent"), Order(" ", "plain"), Order("D", "plain", "NaN"), Order("D", "plain", "-1"), Order("D", "plain", "1,5"), Order("D"), Order(new string('D', 65), "plain")],
                answer => Assert.Equal(HttpStatusCode.UnprocessableEntity, answer.Status));
            new OrderBook(first.Station).Cancel("C");
        }

        using var gateway = new RunningStation(folder.Path, Synthetic);
        Assert.Equal("""[{"id":"../A 1","workspace":"plain","hours":24},{"id":"B","workspace":"plain"}]""", gateway.Ask("GET orders").Text);

        RecordingRemover.Remove(gateway.Station, Record(gateway, new(OrderId: "../A 1")));
        Record(gateway, new(OrderId: "B"));

        Assert.Equal("[]", gateway.Ask("GET orders").Text);
        Assert.Contains("already", Assert.Throws<UserException>(() => new OrderBook(gateway.Station).Add(new("B", "plain"))).Message);
    }

    [Fact]
    public void A_recording_is_removed_beside_a_running_one_which_itself_cannot_be()
    {
        using var gateway = new RunningStation(folder.Path, Synthetic);
        var (station, earlier) = (gateway.Station, Record(gateway, new()));
        station.Control.Record(new());
        var running = station.Control.Plan!.Recording;

        Assert.Contains("running", Assert.Throws<UserException>(() => RecordingRemover.Remove(station, running)).Message);
        Assert.Contains("not receipted", Assert.Throws<UserException>(() => RecordingRemover.Remove(station, earlier, needsReceipt: true)).Message);
        Assert.Contains("Stop it first", gateway.Ask("POST check-in", new { recordings = new[] { earlier, running } }).Text);
        RecordingRemover.Remove(station, earlier);

        Assert.Empty(station.Store.RunsOf(earlier));
        Assert.Equal([folder[$"recordings/{running}"]], Directory.GetDirectories(folder["recordings"]));
        Assert.False(Path.Exists(folder["removed"]));
        Assert.Contains("no recording", Assert.Throws<UserException>(() => RecordingRemover.Remove(station, earlier)).Message);
    }

    [Fact]
    public void Check_in_removes_nothing_unseen_or_unreceipted_until_that_is_accepted_and_then_leaves_no_trace()
    {
        using var gateway = new RunningStation(folder.Path, Synthetic, settings => settings with { Console = settings.Console with { AlwaysPairs = true } });
        var technician = gateway.Pair(new AccessFiles(folder.Path).Label.Pin);
        var pin = gateway.Ask("POST pairings/patient", null, technician)["pin"];
        var patient = gateway.Pair(pin);
        gateway.Use(new("named") { Channels = [new(1, "Cz")] });
        new OrderBook(gateway.Station).Add(new("ORDER-1", "named"));
        new OrderBook(gateway.Station).Add(new("NEXT", "named"));
        Guid[] recordings = [Record(gateway, new(Participant: "P-0815", OrderId: "ORDER-1")), Record(gateway, new(Participant: "P-0815"))];
        gateway.Station.Store.RunsOf(recordings[0]).ToList().ForEach(run => run.Delivery.AddReceipt(new(0, run.Count - 1)));
        Directory.CreateDirectory(folder["damaged"]);
        File.WriteAllText(folder["damaged/plan.json"], "P-0815");
        File.WriteAllText(folder["missed-events.txt"], $"{recordings[1]} 2026-01-01 12:00:00 UTC\n");
        Assert.True(File.Exists(folder["rig.json"]));

        var losses = gateway.Ask("GET check-in", null, technician).Json.GetProperty("losses").EnumerateArray().Select(loss => loss.GetString()).ToArray();
        Answer CheckIn(Guid[] seen, string?[] accepted) => gateway.Ask("POST check-in", new { recordings = seen, accepted_losses = accepted }, technician);

        Assert.Collection(losses, loss => Assert.Contains($"{recordings[1]} of P-0815", loss), loss => Assert.Contains("Damaged", loss), loss => Assert.Contains("Presses", loss));
        Assert.Contains("not confirmed", CheckIn(recordings[1..], losses).Text);
        Assert.Contains($"would be lost: {losses[0]}", CheckIn(recordings, losses[1..]).Text);
        Assert.Equal(2, gateway.Recordings().Count);
        Assert.Equal("patient", gateway.Ask("GET session", null, patient)["role"]);

        Assert.Equal(HttpStatusCode.OK, CheckIn(recordings, losses).Status);

        Assert.Equal(0, gateway.Station.Store.BacklogBytes);
        Assert.All(Directory.GetFiles(folder.Path, "*", SearchOption.AllDirectories).Where(path => new FileInfo(path).Length > 0), path => Assert.DoesNotMatch("P-0815|ORDER-1|2026-01-01", File.ReadAllText(path)));
        Assert.False(File.Exists(folder["rig.json"]));
        Assert.Equal("anyone", gateway.Ask("GET session", null, patient)["role"]);
        Assert.Equal(HttpStatusCode.Forbidden, gateway.Ask("POST tokens", new { pin }).Status);
        Assert.Contains("NEXT", gateway.Ask("GET orders", null, technician).Text);
    }

    private static Guid Record(RunningStation gateway, RecordingRequest request)
    {
        gateway.Station.Control.Record(request);
        var id = gateway.Station.Control.Plan!.Recording;
        gateway.WaitForSecond(0.1);
        gateway.Station.Control.Stop();
        gateway.WaitUntilIdle();
        return id;
    }
}
