using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EdgeGateway.EndToEnd.Tests.Browser;

public sealed class GuidedStartTests : GatewayTest
{
    private const string Cap = "<Electrodes><Electrode><Name>Left</Name><Theta>-90</Theta><Phi>0</Phi><Radius>1</Radius><Number>1</Number></Electrode></Electrodes>";

    [Fact]
    public async Task A_technician_makes_a_workspace_and_records_with_it_from_a_phone()
    {
        var port = FreePort.Next();
        var daemon = Gateway.StartDaemon($"[console]\nport = {port}\n[recording]\nsource = 'emulated-cyton:kiloohms=60'\non_request = true\n[impedance]\nat_end = false");
        daemon.WaitUntil(() => daemon.Errors.Contains("The console is at", StringComparison.Ordinal), "the console");
        await using var chromium = await Chromium.LaunchAsync();
        var page = await chromium.OpenAsync($"http://127.0.0.1:{port}/#workspaces", Chromium.Phone);

        await MakeWorkspace(page);
        await Start(page);
        await MarkAsPatient(page);
        await page.GetByRole(AriaRole.Link, new() { Name = "Record", Exact = true }).ClickAsync();
        await page.PressButtonsAsync("Pause", "Resume", "Stop", "Keep recording", "Stop", "Stop recording");
        await Expect(page.GetByText("The recording has ended.")).ToBeVisibleAsync();

        Assert.Single(Gateway.List());
        daemon.Kill();
        await Expect(page.GetByText("The gateway has not answered since")).ToBeVisibleAsync();
        await Chromium.PhotographAsync(page, "no-answer-phone");
        Assert.Empty(chromium.Errors);
    }

    private static async Task MakeWorkspace(IPage page)
    {
        await page.GetByRole(AriaRole.Region, new() { Name = "erp" }).GetByRole(AriaRole.Button, new() { Name = "Copy" }).ClickAsync();
        await page.GetByLabel("Workspace name").FillAsync("Oddball");
        await page.Locator("summary", new() { HasText = "Channels" }).ClickAsync();
        await page.GetByLabel("Import a .bvef file").SetInputFilesAsync(new FilePayload { Name = "cap.bvef", MimeType = "text/xml", Buffer = System.Text.Encoding.UTF8.GetBytes(Cap) });
        await Expect(page.GetByText("cap.bvef gave 1 channel.")).ToBeVisibleAsync();
        await page.PressButtonsAsync("Add channel");
        var name = page.GetByRole(AriaRole.Group, new() { Name = "channel 2" }).GetByLabel("Name");
        await name.FillAsync("left");
        await page.PressButtonsAsync("Save");
        await Expect(page.GetByText("the name 'Left' is used twice")).ToBeVisibleAsync();
        await Chromium.PhotographAsync(page, "workspace-phone");
        await name.FillAsync("Right");
        await page.PressButtonsAsync("Save");
        await Expect(page.GetByText("Oddball is saved.")).ToBeVisibleAsync();
    }

    private static async Task Start(IPage page)
    {
        await page.GetByRole(AriaRole.Link, new() { Name = "Record", Exact = true }).ClickAsync();
        await page.GetByRole(AriaRole.Radio, new() { NameRegex = new("^Oddball") }).CheckAsync();
        await Chromium.PhotographAsync(page, "setup-phone");
        await page.PressButtonsAsync("Continue");
        var accept = page.GetByLabel("Accept bad or missing values: Left, Right");
        await accept.WaitForAsync();
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "Continue" })).ToBeDisabledAsync();
        await Chromium.PhotographAsync(page, "accept-phone");
        await accept.CheckAsync();
        await page.PressButtonsAsync("Continue", "Test signal");
        await Expect(page.GetByText("Test signal, not recording")).ToBeVisibleAsync();
        await page.PressButtonsAsync("Continue");
        await page.GetByLabel("Participant code").FillAsync("P07");
        await Expect(page.GetByLabel("Run", new() { Exact = true })).ToHaveValueAsync("1");
        await page.PressButtonsAsync("Start recording");
        await Expect(page.GetByRole(AriaRole.Timer, new() { Name = "Elapsed time" })).ToContainTextAsync("0:0");
        await Expect(page.GetByText("P07")).ToBeVisibleAsync();
        await Chromium.PhotographAsync(page, "running-phone");
    }

    private static async Task MarkAsPatient(IPage page)
    {
        await page.PressButtonsAsync("More");
        await page.GetByRole(AriaRole.Link, new() { Name = "Patient" }).ClickAsync();
        await page.PressButtonsAsync("Deutsch");
        await page.GetByText("Ereignis markieren").ClickAsync();
        await Expect(page.GetByText("Uhr ist gespeichert.")).ToBeVisibleAsync();
        await Chromium.PhotographAsync(page, "patient-phone");
    }
}
