using System.Net;
using System.Text;
using System.Text.Json;
using EdgeGateway.Http.Review;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests.Viewing;

public sealed class ReviewTests : IDisposable
{
    private const string Montage = """{"references": [[0, 1, 2]], "lines": [{"channel": 3}, {"channel": 1, "reference": 0, "high_pass_hz": 5, "low_pass_hz": 30, "notch_hz": 50}]}""";

    private const string BySciPy = """
        import json, sys, numpy as np
        from scipy import signal
        x = np.array([trace['values'][:800] for trace in json.load(open(sys.argv[1]))['traces']], float)
        sos = np.vstack([signal.butter(2, 5, 'high', fs=200, output='sos'), signal.tf2sos(*signal.iirnotch(50, 25, 200)), signal.butter(4, 30, fs=200, output='sos')])
        line = x[1] - x[:3].mean(0)
        print(json.dumps(signal.sosfilt(sos, line - line[0]).tolist()))
        """;

    private readonly TempFolder folder = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_running_recording_is_derived_and_filtered_as_SciPy_does_it_before_it_is_reduced_to_columns()
    {
        Repository.Require(File.Exists(Tool.Python) && Tool.Run(Tool.Python, "-c", "import scipy").ExitCode == 0, "SciPy is not installed (apt-get install python3-scipy).");
        using var running = new RunningStation(folder["data"], "synthetic:channels=4,rate=200");
        var path = await RecordAsync(running, seconds: 4.1);
        var details = JsonElement.Parse(await running.Http.GetStringAsync(path, Cancellation));
        Assert.Equal((false, 0), (details.GetProperty("complete").GetBoolean(), details.GetProperty("warnings").GetArrayLength()));
        await File.WriteAllTextAsync(folder["raw.json"], await running.Http.GetStringAsync($"{path}/traces?seconds=4", Cancellation), Cancellation);
        var expected = Numbers(JsonElement.Parse(Tool.Run(Tool.Python, "-c", BySciPy, folder["raw.json"]).Succeeded()))[600..800];

        async Task<JsonElement> LineAsync(int columns) =>
            JsonElement.Parse((await PostAsync(running, $"{path}/traces?from=3&seconds=0.9925&columns={columns}", Montage)).Body).GetProperty("traces")[1];
        var (samples, envelope) = (await LineAsync(1000), await LineAsync(20));

        static bool IsNear(double a, double b) => Math.Abs(a - b) < 0.02;
        Assert.True(expected.Max() > 1);
        Assert.Equal(expected, Numbers(samples.GetProperty("values")), IsNear);
        Assert.Equal(expected.Chunk(10).Select(step => step.Min()), Numbers(envelope.GetProperty("values")), IsNear);
        Assert.Equal(expected.Chunk(10).Select(step => step.Max()), Numbers(envelope.GetProperty("max")), IsNear);
    }

    [Fact]
    public async Task A_bad_request_is_told_its_cause()
    {
        using var running = new RunningStation(folder["data"], "synthetic:channels=4,rate=200");
        var path = await RecordAsync(running, seconds: 0.1);
        (string Path, string Body, int Status, string Cause)[] cases =
        [
            ($"recordings/{Guid.Empty}/traces", Montage, 404, "no recording"),
            ($"{path}/traces?seconds=601", Montage, 400, "600 s"),
            ($"{path}/traces", """{"lines": [{"channel": 4}]}""", 400, "no channel 4"),
            ($"{path}/traces", """{"lines": [{"channel": 0, "reference": -1}], "references": [[1]]}""", 400, "Reference -1"),
            ($"{path}/traces", """{"lines": [{"channel": 0, "low_pass_hz": -3}]}""", 400, "0 (off)"),
            ($"{path}/traces", """{"lines": [null]}""", 400, "list of"),
        ];
        foreach (var (route, body, status, cause) in cases)
        {
            var answer = await PostAsync(running, route, body);
            Assert.Equal(status, (int)answer.Status);
            Assert.Contains(cause, answer.Body);
        }
    }

    [Fact]
    public void Channels_of_different_clocks_are_not_subtracted()
    {
        var stream = new StreamLayout(250, SampleType.Integer, [new("Cz", "µV", 1)]);
        var derivation = new Derivation([new(0, Reference: 0)], [[1]]);

        Assert.Contains("another device", Assert.Throws<UsageException>(() => derivation.ValidatedFor(new RecordingHeader([stream, stream]).ChannelsInOrder())).Message);
    }

    [Fact]
    public void A_missing_reading_in_the_reference_leaves_the_line_blank_there_alone()
    {
        var layout = new StreamLayout(250, SampleType.Integer, [new("C3", "mV", 1), new("C4", "µV", 1) { InvalidRaw = -1 }]);
        var derivation = new Derivation([new(0, Reference: 0, LowPassHz: 30)], [[1]]);
        var block = new SampleBlock(0, layout).Reset(0, 3);
        ((ReadOnlySpan<int>)[2, 2, 2, 500, -1, 500]).CopyTo(block.Words);

        var derived = new StreamDeriver(layout, new RecordingHeader([layout]).ChannelsInOrder(), derivation, derivation.Lines).Derive(block).Single();

        Assert.Equal([1500, double.NaN, 1500], Enumerable.Range(0, 3).Select(i => derived.Raw(0, i)));
    }

    private static double[] Numbers(JsonElement array) => [.. array.EnumerateArray().Select(value => value.GetDouble())];

    /// <summary>Gives the recording's route once so much of it can be read.</summary>
    private static async Task<string> RecordAsync(RunningStation running, double seconds)
    {
        running.Station.Control.Record(new());
        running.WaitForSecond(seconds);
        var path = $"recordings/{running.Station.Status.Recording!.Id}";
        await Wait.UntilAsync(async () => JsonElement.Parse(await running.Http.GetStringAsync(path, Cancellation)).GetProperty("duration_s").GetDouble() >= seconds, "the samples on the card");
        return path;
    }

    private static async Task<(HttpStatusCode Status, string Body)> PostAsync(RunningStation running, string path, string json)
    {
        using var content = new StringContent(json, Encoding.UTF8, "application/json");
        using var answer = await running.Http.PostAsync(path, content, Cancellation);
        return (answer.StatusCode, await answer.Content.ReadAsStringAsync(Cancellation));
    }
}
