using System.Net.Http.Json;
using System.Text.Json;

namespace EdgeGateway.EndToEnd.Tests.Viewing;

public sealed class SealedReviewTests
{
    [Fact]
    public async Task A_sealed_gateway_shows_its_current_run_and_no_other_and_says_so()
    {
        const string Source = "synthetic:channels=2,rate=100";
        using var folder = new TempFolder();
        using var archive = new ArchiveProcess(folder["archive"], trial: false);
        using var gateway = new GatewayProcess(folder["gateway"]);
        gateway.Enrol(archive, "sealed");
        var (earlier, port) = (gateway.Record(Source, "--sealed", "--offline", "--seconds", "2"), FreePort.Next());

        // With no archive in reach, nothing is uploaded and released.
        var daemon = gateway.StartDaemon($"sealed = true\n[archive]\nurl = 'mqtts://127.0.0.1:{FreePort.Next()}'\n[console]\nport = {port}\n[recording]\nsource = '{Source}'");
        daemon.WaitUntil(() => daemon.Errors.Contains("The console is at", StringComparison.Ordinal), "the console");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{port}/api/v1/") };
        Task<JsonElement> GetAsync(string path) => http.GetFromJsonAsync<JsonElement>(path, TestContext.Current.CancellationToken);
        async Task<bool> HasSamplesAsync(string id) =>
            (await GetAsync($"recordings/{id}/traces")).GetProperty("traces")[0].GetProperty("values").EnumerateArray().Any(value => value.ValueKind == JsonValueKind.Number);

        await Wait.UntilAsync(async () => (await GetAsync("status")).TryGetProperty("recording", out var running) && await HasSamplesAsync($"{running.GetProperty("id")}"), "the current run's samples");
        Assert.False(await HasSamplesAsync(earlier));
        Assert.Equal("sealed", (await GetAsync($"recordings/{earlier}/traces")).GetProperty("gaps")[0].GetProperty("cause").GetString());
        Assert.Contains("only the current run", (await GetAsync($"recordings/{earlier}")).GetProperty("warnings")[0].GetString());
    }
}
