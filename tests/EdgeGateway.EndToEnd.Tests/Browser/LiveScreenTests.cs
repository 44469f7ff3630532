using System.Net.Http.Json;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EdgeGateway.EndToEnd.Tests.Browser;

public sealed class LiveScreenTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_technician_sees_the_signal_in_a_montage_with_its_spectrum_and_then_the_impedances()
    {
        using var gateway = new GatewayProcess(folder["gateway"]);
        var port = FreePort.Next();
        var daemon = gateway.StartDaemon($"[console]\nport = {port}\n[recording]\nsource = 'synthetic:channels=32,rate=250'\non_request = true");
        daemon.WaitUntil(() => daemon.Errors.Contains("The console is at", StringComparison.Ordinal), "the console");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        (await http.PostAsJsonAsync($"http://127.0.0.1:{port}/api/v1/commands", new { verb = "monitor" }, TestContext.Current.CancellationToken)).EnsureSuccessStatusCode();
        await using var chromium = await Chromium.LaunchAsync();

        var page = await chromium.OpenAsync($"http://127.0.0.1:{port}/#signal", Chromium.Phone);
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "32 live traces" })).ToBeVisibleAsync();
        await page.GetByLabel("Montage").SelectOptionAsync("Double banana");
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "19 live traces" })).ToBeVisibleAsync();
        await Traces.WaitUntilDrawnAsync(page);
        await page.GetByRole(AriaRole.Button, new() { Name = "Spectrum" }).ClickAsync();
        await Expect(page.GetByRole(AriaRole.Group, new() { Name = "Spectrum" })).ToContainTextAsync("Alpha");
        await Chromium.PhotographAsync(page, "signal-phone");
        await page.CloseAsync();

        page = await chromium.OpenAsync($"http://127.0.0.1:{port}/#impedance", Chromium.Phone);
        await Expect(page.GetByLabel("Impedances in kΩ").GetByRole(AriaRole.Listitem)).ToHaveCountAsync(32);
        await Chromium.PhotographAsync(page, "impedance-phone");
        Assert.Empty(chromium.Errors);
    }
}
