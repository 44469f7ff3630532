using System.Text.Json;
using EdgeGateway.Gateway.Daemon;
using EdgeGateway.Gateway.Settings;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeGateway.Gateway.Tests;

/// <summary>A daemon within the test's process that waits to be told to record, with its console on a free port.</summary>
internal sealed class RunningStation : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Bedside bedside;
    private readonly Task running;

    public RunningStation(string folder, string source, Func<GatewaySettings, GatewaySettings>? change = null)
    {
        var settings = new GatewaySettings(folder) { Plan = new([source], Hours: null, OrderId: null), WaitsForRequest = true, Console = new() { Port = FreePort.Next() } };
        Station = new(change?.Invoke(settings) ?? settings, NullLogger.Instance);
        var planner = new PlannedRecording(Station);
        bedside = Bedside.StartAsync(Station).GetAwaiter().GetResult();
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{Station.Settings.Console.Port}/api/v1/") };
        running = Task.WhenAll(Task.Factory.StartNew(() => planner.Run(stop.Token), TaskCreationOptions.LongRunning), Task.Run(() => Station.ServeAsync(() => stop.IsCancellationRequested, null, CancellationToken.None)));
    }

    public Station Station { get; }

    /// <summary>Relative to /api/v1/.</summary>
    public HttpClient Http { get; }

    public void Use(Workspace workspace)
    {
        Station.Store.Disk.CreateFolder("workspaces");
        Station.Store.Disk.Replace($"workspaces/{workspace.Name}.json", JsonSerializer.SerializeToUtf8Bytes(workspace, WorkspaceJson.Default.Workspace));
        Station.Control.Choose(workspace.Name);
    }

    public void WaitForSecond(double seconds) => Wait.Until(() => Station.Status.Recording?.ElapsedSeconds >= seconds, $"second {seconds} of the recording");

    public void WaitUntilIdle() => Wait.Until(() => Station.Control.State.Phase == Gateway.Control.RecorderPhase.Idle, "the end of the recording");

    /// <summary>In the order of their parts.</summary>
    public List<MemoryRecording> Recordings() =>
    [
        .. Segment.RecordingsOn(Station.Store.Disk).Select(id =>
        {
            using var journal = DataFolder.OpenRecording(Station.Store.Disk, id);
            return MemoryRecording.Of(journal, CancellationToken.None);
        }).OrderBy(recording => recording.Header.Properties?.GetValueOrDefault("part"), StringComparer.Ordinal),
    ];

    public void Dispose()
    {
        stop.Cancel();
        Station.Wake();
        running.Wait();
        bedside.DisposeAsync().AsTask().Wait();
        Http.Dispose();
        Station.Dispose();
        stop.Dispose();
    }
}
