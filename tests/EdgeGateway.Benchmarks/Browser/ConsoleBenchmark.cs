using System.Globalization;
using EdgeGateway.Testing;
using Microsoft.Playwright;

namespace EdgeGateway.Benchmarks.Browser;

/// <summary>The live traces in Chromium without a GPU, on the same machine as the gateway.</summary>
internal static class ConsoleBenchmark
{
    private const string Source = "synthetic:channels=64,rate=1000";

    /// <summary>
    /// The device takes its sample of second 0 after the command has left the page, and a frame is on the screen before the next
    /// one begins. Each frame's delay is that of the oldest sample that it is the first to show. So all three err against us.
    /// </summary>
    private const string Measure = """
        async (seconds) => {
          const command = async (verb) => {
            const answer = await fetch('api/v1/commands', { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify({ verb }) });
            if (!answer.ok) throw new Error(await answer.text());
          };
          const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
          await command('monitor');
          await command('stop');
          await sleep(1000);
          const zero = performance.now();
          await command('monitor');

          // By then the traces fill the page.
          await sleep(15000);
          if (!document.querySelector('canvas[aria-label="64 live traces"]')) throw new Error('The page does not show 64 traces.');
          const [intervals, delays] = [[], []];
          let last;
          addEventListener('drawn', ({ detail: edge }) => {
            const [before, now] = [last, performance.now()];
            if (edge <= before?.edge) return;
            last = { edge, now };
            if (!before) return;
            intervals.push(now - before.now);
            requestAnimationFrame(() => delays.push(performance.now() - zero - 1000 * before.edge));
          }, true);
          await sleep(1000 * seconds);
          return [intervals, delays];
        }
        """;

    public static void Run(string[] arguments)
    {
        var seconds = arguments is [var given] ? double.Parse(given, CultureInfo.InvariantCulture) : 60;
        using var folder = new TempFolder();
        using var gateway = new GatewayProcess(folder["gateway"]);
        var port = FreePort.Next();
        var daemon = gateway.StartDaemon($"[console]\nport = {port}\n[recording]\nsource = '{Source}'\non_request = true");
        daemon.WaitUntil(() => daemon.Errors.Contains("The console is at", StringComparison.Ordinal), "the console");

        var figures = WatchAsync($"http://127.0.0.1:{port}/#signal", seconds).GetAwaiter().GetResult();
        var (intervals, delays) = (figures[0].Order().ToList(), figures[1].Order().ToList());
        Console.WriteLine($"{Source} at 1360 x 900 for {seconds} s. The longest frames took {string.Join(", ", intervals.TakeLast(5).Reverse().Select(ms => $"{ms:F0}"))} ms.");
        Targets.AtLeast("console: frames a second that moved the traces", intervals.Count / seconds, 50);
        Targets.AtMost("console: ms from device to drawn pixel, median", Quantile(delays, 0.5), 250);
        Targets.AtMost("console: ms from device to drawn pixel, 99th percentile", Quantile(delays, 0.99), 250);
    }

    private static double Quantile(List<double> sorted, double share) => sorted.Count == 0 ? double.NaN : sorted[(int)Math.Ceiling(share * sorted.Count) - 1];

    private static async Task<double[][]> WatchAsync(string url, double seconds)
    {
        var program = Environment.GetEnvironmentVariable("PATH")!.Split(':').Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException("Chromium is not installed (apt-get install chromium).");
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = ["--disable-gpu"] });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1360, Height = 900 } });
        await page.GotoAsync(url);
        return await page.EvaluateAsync<double[][]>(Measure, seconds);
    }
}
