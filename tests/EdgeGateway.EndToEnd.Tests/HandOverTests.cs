using System.Net.Http.Json;
using System.Text.Json;
using EdgeGateway.Formats;
using EdgeGateway.Signals;

namespace EdgeGateway.EndToEnd.Tests;

public sealed class HandOverTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_archive_serves_an_uploaded_video_and_the_gateway_then_lets_its_recording_go()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var layout = new StreamLayout(100, SampleType.Integer, [new("Cz", "µV", 1)]);
        SignalItem[] items = [new AttachmentPart(new("a.mp4", "video/mp4", 5, 0.25), 0, "video"u8.ToArray()), new SampleBlock(0, layout).Reset(0, 100)];
        RecordingFiles.Save(new MemoryRecording(new([layout]), items), folder["filmed.egr"], new(), cancellation);
        using var archive = new ArchiveProcess(folder["archive"]);
        using var gateway = new GatewayProcess(folder["data"]);
        var id = gateway.Record($"replay:{folder["filmed.egr"]}", "--archive", archive.MqttUrl);

        using var staff = await archive.LogInAsync();
        var video = (await staff.GetFromJsonAsync<JsonElement>($"api/v1/recordings/{id}/attachments?video_at=0.5", cancellation)).GetProperty("items")[0];
        Assert.Equal(0.25, video.GetProperty("onset_s").GetDouble());
        Assert.Equal("video", await staff.GetStringAsync($"api/v1/recordings/{id}/attachments/{video.GetProperty("key")}", cancellation));

        GatewayProcess.Run("export", "--data", gateway.DataFolder, "--bids", id, folder["study"]).Succeeded();
        Assert.Single(Directory.GetFiles(folder["study"], "sub-*_eeg.vhdr", SearchOption.AllDirectories));

        var port = FreePort.Next();
        var daemon = gateway.StartDaemon($"[console]\nport = {port}\n[recording]\nsource = 'synthetic'\non_request = true");
        daemon.WaitUntil(() => daemon.Errors.Contains("The console is at", StringComparison.Ordinal), "the console");
        using var technician = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{port}/api/v1/") };
        Assert.True((await technician.GetFromJsonAsync<JsonElement>("recordings", cancellation))[0].GetProperty("receipted").GetBoolean());
        (await technician.DeleteAsync($"recordings/{id}", cancellation)).EnsureSuccessStatusCode();
        Assert.Empty(gateway.List());
    }
}
