using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EdgeGateway.EndToEnd.Tests.Browser;

public sealed class RecordingsScreenTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_filmed_recording_is_reviewed_downloaded_copied_and_deleted()
    {
        Repository.Require(File.Exists("/usr/bin/ffmpeg"), "ffmpeg is not installed (apt-get install ffmpeg).");
        var (port, stick) = (FreePort.Next(), Directory.CreateDirectory(folder["stick"]).FullName);
        using var gateway = new GatewayProcess(folder["data"]);
        var daemon = gateway.StartDaemon($"""
            [console]
            port = {port}
            [recording]
            source = 'synthetic:channels=8,rate=250'
            on_request = true
            [exports]
            folders = ['{stick}']
            [video]
            camera = 'testsrc=size=320x240:rate=15,realtime'
            camera_options = ['-f', 'lavfi']
            segment_seconds = 1
            reserve_hours = 0
            """);
        daemon.WaitUntil(() => daemon.Errors.Contains("The console is at", StringComparison.Ordinal), "the console");
        await FilmAsync(port);
        await using var chromium = await Chromium.LaunchAsync();

        var page = await chromium.OpenAsync($"http://127.0.0.1:{port}/#recordings", Chromium.Phone);
        Task Press(string name) => page.GetByRole(AriaRole.Button, new() { Name = name }).ClickAsync();
        await Press("Review");
        await page.WaitForFunctionAsync("() => document.querySelector('video')?.videoWidth === 320");
        var first = await page.Locator("video").GetAttributeAsync("src");
        await Press("Play video");
        await Expect(page.Locator("video")).Not.ToHaveAttributeAsync("src", first!);
        await PhotographAsync(page, "video");
        await Press("‹ Recordings");

        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByRole(AriaRole.Link, new() { Name = "Download" }).ClickAsync());
        Assert.Equal(8, GatewayProcess.Inspect(await SaveAsync(download)).GetProperty("channels").GetArrayLength());
        await Expect(page.GetByText("Only .egr has a place for attachments")).ToBeVisibleAsync();
        await page.GetByLabel("Format").SelectOptionAsync("bids");
        await Press("To stick");
        await Expect(page.GetByLabel("Destination")).ToBeVisibleAsync();
        await PhotographAsync(page, "recordings");
        await Press("Copy 1 recording as EEG-BIDS");
        await Press("Delete…");
        await Expect(page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("lost for good");
        await PhotographAsync(page, "delete");
        await Press("Delete for good");

        await Expect(page.GetByText("The gateway holds no recordings.")).ToBeVisibleAsync();
        Assert.Empty(gateway.List());
        Assert.True(File.Exists($"{stick}/eeg-bids/sub-P07/ses-V1/eeg/sub-P07_ses-V1_task-rest_run-1_eeg.eeg"));
        Assert.Empty(chromium.Errors);
    }

    private static async Task FilmAsync(int port)
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{port}/api/v1/") };
        Task WaitAsync(Func<JsonElement, bool> holds, string what) =>
            Wait.UntilAsync(async () => (await http.GetFromJsonAsync<JsonElement[]>("recordings", cancellation))!.Any(holds), what);
        (await http.PostAsJsonAsync("recordings", new { participant = "P07", visit = "V1", task = "rest", run = 1 }, cancellation)).EnsureSuccessStatusCode();
        await WaitAsync(row => row.GetProperty("attachments").GetInt32() >= 3, "video");
        (await http.PostAsJsonAsync("commands", new { verb = "stop" }, cancellation)).EnsureSuccessStatusCode();
        await WaitAsync(row => !row.GetProperty("running").GetBoolean(), "the recording's end");
    }

    private static async Task PhotographAsync(IPage page, string name)
    {
        foreach (var (size, screen) in new[] { ("desktop", Chromium.Desktop), ("phone", Chromium.Phone) })
        {
            await page.SetViewportSizeAsync(screen.ViewportSize!.Width, screen.ViewportSize.Height);
            await Chromium.PhotographAsync(page, $"{name}-{size}");
        }
    }

    private async Task<string> SaveAsync(IDownload download)
    {
        await download.SaveAsAsync(folder[download.SuggestedFilename]);
        return folder[download.SuggestedFilename];
    }
}
