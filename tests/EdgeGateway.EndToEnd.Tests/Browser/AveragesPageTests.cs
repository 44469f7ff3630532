using System.Globalization;
using System.Text.RegularExpressions;
using EdgeGateway.Linux;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EdgeGateway.EndToEnd.Tests.Browser;

public sealed partial class AveragesPageTests : GatewayTest
{
    private const string Workspace = """
        {
          "name": "erp", "notes": ["Eyes open", "Eyes closed", "Movement", "Talking"], "trigger_names": {"S  1": "Standard", "S  2": "Target"},
          "segment_filters": {"high_pass_hz": 0, "low_pass_hz": 0, "notch_hz": 50},
          "groups": [
            {"name": "Standard", "markers": ["S  1"], "from_ms": -100, "to_ms": 400},
            {"name": "Target", "markers": ["S  2"], "from_ms": -100, "to_ms": 400, "reject": {"amplitude_uv": 1000, "skip": ["ECG"]}}
          ],
          "photic": [{"name": "Routine", "steps": [{"hz": 3, "seconds": 30, "pause_seconds": 5}, {"hz": 10, "seconds": 30, "pause_seconds": 5}]}]
        }
        """;

    [Fact]
    public async Task A_planted_response_shows_at_its_latency_and_size_and_flashes_can_be_stopped_from_there()
    {
        using var lamp = new PseudoTerminal();
        var port = FreePort.Next();
        Directory.CreateDirectory(Path.Combine(Gateway.DataFolder, "workspaces"));
        File.WriteAllText(Path.Combine(Gateway.DataFolder, "workspaces", "erp.json"), Workspace);
        var daemon = Gateway.StartDaemon(
            $"[recording]\nsource = 'synthetic:channels=21,rate=250,interval=430,evoked=200,latency=220'\non_request = true\n[console]\nport = {port}\n[box]\ntrigger_output = 'serial:{lamp.Path}'");
        daemon.WaitUntil(() => daemon.Errors.Contains("The console is at", StringComparison.Ordinal), "the console");
        GatewayProcess.Run("control", "--data", Gateway.DataFolder, "workspace", "erp").Succeeded();
        GatewayProcess.Run("control", "--data", Gateway.DataFolder, "record").Succeeded();
        await using var chromium = await Chromium.LaunchAsync();

        var page = await chromium.OpenAsync($"http://127.0.0.1:{port}/#notes", Chromium.Phone);
        await page.GetByLabel("Note", new() { Exact = true }).FillAsync("Drowsy <b>");
        await page.GetByText("Begin interval").ClickAsync();
        await page.Keyboard.PressAsync("2");
        await page.GetByText("Start timer").ClickAsync();
        await Expect(page.GetByLabel("Notes so far")).ToContainTextAsync(NotesSoFar());
        await page.GetByText("Run Routine").ClickAsync();
        await Expect(page.GetByText("Stop flashes")).ToBeVisibleAsync();
        await Chromium.PhotographAsync(page, "notes-phone");

        await page.EvaluateAsync("location.hash = 'averages'");
        await page.GetByText("Stop flashes").ClickAsync();
        await Expect(page.GetByText("Stop flashes")).ToBeHiddenAsync();
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "Standard" })).ToContainTextAsync(TenOrMore());
        var cells = await page.GetByRole(AriaRole.Row, new() { Name = "Standard" }).GetByRole(AriaRole.Cell).AllInnerTextsAsync();
        double Figure(int cell) => double.Parse(cells[cell].Split(' ')[0], CultureInfo.InvariantCulture);
        Assert.Equal(200, Figure(1), tolerance: 20);
        Assert.Equal(220, Figure(2), tolerance: 8);
        await Chromium.PhotographAsync(page, "averages-phone");

        GatewayProcess.Run("control", "--data", Gateway.DataFolder, "stop").Succeeded();
        daemon.WaitUntil(() => daemon.Errors.Contains("has ended", StringComparison.Ordinal), "the end");
        page = await chromium.OpenAsync($"http://127.0.0.1:{port}/#averages", Chromium.Desktop);
        await page.GetByText("Overlay stored").ClickAsync();
        await page.GetByLabel("Stored average").SelectOptionAsync(new SelectOptionValue { Index = 1 });
        await page.GetByRole(AriaRole.Button, new() { Name = "Pz", Exact = true }).ClickAsync();
        await Expect(page.GetByLabel("One channel")).ToContainTextAsync(StoredAtPz());
        await Chromium.PhotographAsync(page, "averages-desktop");
        Assert.Empty(chromium.Errors);
    }

    [GeneratedRegex("(?=.*HV start)(?=.*Eyes closed)(?=.*Drowsy <b> start)")]
    private static partial Regex NotesSoFar();

    [GeneratedRegex(@"\d\d accepted")]
    private static partial Regex TenOrMore();

    [GeneratedRegex(@"Pz.*Target \(stored\)")]
    private static partial Regex StoredAtPz();
}
