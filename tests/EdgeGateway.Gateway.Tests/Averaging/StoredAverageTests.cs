using System.Net;
using System.Security.Cryptography;
using System.Text.Json;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Gateway.Averaging;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Signals;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeGateway.Gateway.Tests.Averaging;

public sealed class StoredAverageTests : IDisposable
{
    private const string Source = "synthetic:channels=8,rate=250,interval=300,evoked=400,latency=100";
    private static readonly Workspace Erp = new("erp") { Groups = [new("=tone, \"low\"", ["S  1", "S  2"], -40, 200)] };

    private readonly TempFolder folder = new();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_recording_begins_its_averages_anew_and_holds_those_of_its_own_samples_however_it_ends(bool isPlanned)
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var gateway = new RunningStation(folder.Path, Source);
        async Task<Averages> Get(string path) => JsonSerializer.Deserialize(await gateway.Http.GetStringAsync(path, cancellation), AveragingJson.Default.Averages)!;
        gateway.Use(Erp);
        gateway.Station.Control.Monitor();
        await Wait.UntilAsync(async () => await Get("averages") is { Groups: [{ Accepted: > 0 }] }, "an average of what is viewed");

        gateway.Station.Control.Record(new(Participant: "P07", Hours: isPlanned ? 1.5 / 3600 : null));
        if (!isPlanned)
        {
            gateway.WaitForSecond(1.2);
            gateway.Station.Control.Stop();
        }

        gateway.WaitUntilIdle();

        var (recording, id) = (Assert.Single(gateway.Recordings()), gateway.Station.Store.Runs[0].Recording);
        double[] cz = [.. recording.Items.OfType<SampleBlock>().SelectMany(block => block.Row(6).ToArray()).Select(word => recording.Header.Streams[0].Channels[6].ToPhysical(word))];
        var onsets = recording.Items.OfType<Marker>().Select(marker => (int)Math.Round(marker.OnsetSeconds * 250)).Where(onset => onset >= 10 && onset + 50 <= cz.Length).ToList();
        foreach (var averages in (Averages[])[await Get("averages"), await Get($"averages/stored/{id}")])
        {
            Assert.Equal(onsets.Count, averages.Groups[0].Accepted);
            Assert.Equal(onsets.Average(onset => cz[onset + 25] - cz[(onset - 10)..onset].Average()), averages.Groups[0].Values[6][35], tolerance: 0.01);
        }

        Assert.EndsWith("-end.json", Assert.Single(recording.Items.OfType<AttachmentPart>()).File.Name);
        Assert.Contains("P07", await gateway.Http.GetStringAsync("averages/stored", cancellation));
        Assert.StartsWith($"\"'=tone, \"\"low\"\"\",{onsets.Count},-40,", (await gateway.Http.GetStringAsync($"averages/stored/{id}/averages.csv", cancellation)).Split("\r\n")[1]);
        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await gateway.Http.GetAsync($"averages/stored/{Guid.NewGuid()}", cancellation)).StatusCode);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Averages_are_stored_every_two_minutes_and_a_sealed_card_does_not_show_them(bool isSealed)
    {
        using var archiveKey = ECDiffieHellman.Create(ECCurve.NamedCurves.nistP256);
        using var station = new Station(new(folder.Path), NullLogger.Instance);
        using var feature = new AveragingFeature(station);
        station.Store.Author.SealingKey = isSealed ? archiveKey : null;
        var acquisition = station.Acquirer.Adopt(new RigSettings().Open([Source], new() { FullSpeed = true }), Erp);
        var id = Guid.NewGuid();
        using (var writer = station.StartRecording(id, acquisition.Header, plannedSeconds: 250))
        using (var window = RecordingWindow.Open(acquisition, station.Clock, 0, 250))
        {
            station.RecorderFor(window, writer, new ImpedancePlan()).Run(TestContext.Current.CancellationToken);
            writer.End("done");
        }

        station.Acquirer.Close();
        Assert.Equal(830, AverageFiles.Read(station, id).Groups[0].Accepted);
        var card = Directory.GetFiles(folder["recordings"], "*.egr", SearchOption.AllDirectories).Select(File.ReadAllBytes).ToList();
        Assert.Equal(isSealed ? 0 : 3, card.Sum(file => file.AsSpan().Count("\"left_out\""u8)));
    }

    [Fact]
    public void Averages_of_several_parts_are_read_back_past_a_file_that_was_cut_short()
    {
        using var station = new Station(new(folder.Path), NullLogger.Instance);
        float[] row = [.. Enumerable.Range(0, 300_000).Select(point => point / 8f)];
        var id = Guid.NewGuid();
        using (var writer = station.StartRecording(id, new([new(1, SampleType.Integer, [new("Cz", "µV", 1)])]), plannedSeconds: null))
        {
            AverageFiles.Append(writer, new(1, 1, [new("Cz", "µV")], [new("long", [], 0, row.Length, 1, new(0, 0, 0, 0, 0, 0, 0), [row])]), isLast: false);
            writer.Append(new AttachmentPart(new("averages-000120.json", "application/json", 99, 0), 0, "{"u8.ToArray()), arrivedAt: 0);
            writer.End("done");
        }

        Assert.Equal(row, AverageFiles.Read(station, id).Groups[0].Values[0]);
    }

    [Fact]
    public void Groups_that_cannot_be_averaged_are_a_problem_and_the_recording_runs()
    {
        using var gateway = new RunningStation(folder.Path, Source);
        gateway.Use(new("short") { Groups = [new("blip", ["S  1"], 0, 4)] });
        gateway.Station.Control.Record(new());
        gateway.WaitForSecond(0.1);
        Assert.Contains(gateway.Station.Status.Problems, problem => problem.StartsWith("Nothing is averaged", StringComparison.Ordinal));
    }

    public void Dispose() => folder.Dispose();
}
