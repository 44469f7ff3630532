using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace EdgeGateway.EndToEnd.Tests.Browser;

/// <summary>The system's Chromium, headless, noting every script error and every breach of the content security policy.</summary>
internal sealed class Chromium(IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    public static readonly BrowserNewPageOptions Desktop = new() { ViewportSize = new() { Width = 1360, Height = 900 } };
    public static readonly BrowserNewPageOptions Phone = new() { ViewportSize = new() { Width = 390, Height = 844 }, DeviceScaleFactor = 2, IsMobile = true, HasTouch = true };

    public ConcurrentQueue<string> Errors { get; } = new();

    public static async Task<Chromium> LaunchAsync()
    {
        var program = Environment.GetEnvironmentVariable("PATH")!.Split(':').Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        Repository.Require(program is not null, "Chromium is not installed (apt-get install chromium).");
        Assertions.SetDefaultExpectTimeout((float)Wait.Deadline.TotalMilliseconds / 2);
        var playwright = await Playwright.CreateAsync();
        return new(playwright, await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = ["--disable-gpu", "--disable-quic"] }));
    }

    /// <summary>Keeps a picture of the page where EDGE_SCREENSHOTS names a folder.</summary>
    public static async Task PhotographAsync(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("EDGE_SCREENSHOTS") is { } folder)
        {
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png"), FullPage = true });
        }
    }

    /// <summary>Each page has cookies of its own.</summary>
    public async Task<IPage> OpenAsync(string url, BrowserNewPageOptions screen)
    {
        var page = await browser.NewPageAsync(screen);
        page.SetDefaultTimeout((float)Wait.Deadline.TotalMilliseconds / 2);
        page.PageError += (_, error) => Errors.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
            {
                Errors.Enqueue(message.Text);
            }
        };
        await page.GotoAsync(url);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
