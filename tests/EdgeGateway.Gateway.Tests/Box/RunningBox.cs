using EdgeGateway.Devices.Discovery;
using EdgeGateway.Devices.Live;
using EdgeGateway.Emulators.Gpio;
using EdgeGateway.Gateway.Box;
using EdgeGateway.Gateway.Daemon;
using EdgeGateway.Gateway.Settings;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeGateway.Gateway.Tests.Box;

/// <summary>The daemon's recorder and box, from a settings file, on emulated pins and chips.</summary>
internal sealed class RunningBox : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly CancellationTokenSource stop = new();
    private Task running = Task.CompletedTask;

    public RunningBox(string toml)
    {
        File.WriteAllText(folder["gateway.toml"], $"data = 'data'\n{toml}");
        Station = new(GatewaySettings.Load(folder["gateway.toml"]), NullLogger.Instance);
        Gauge.Set(volts: 4, amperes: 0.3);
    }

    public Station Station { get; }

    public EmulatedGpio Gpio { get; } = new(TimeProvider.System);

    public FakeIna219 Gauge { get; } = new();

    public FakeLcd Lcd { get; } = new();

    public bool IsRecording => Station.Status.Recording is { ElapsedSeconds: > 0 };

    public RunningBox Start()
    {
        FakeChip[] bus = [Gauge, Lcd];
        var hardware = new BoxHardware(Gpio, address => bus.Single(chip => chip.ConnectionSettings.DeviceAddress == address), new SystemTree(folder.Path)) { Interval = TimeSpan.FromMilliseconds(50) };
        var planner = new PlannedRecording(Station);
        running = Task.WhenAll(new BoxService(Station, hardware).Start(stop.Token), Task.Factory.StartNew(() => planner.Run(stop.Token), TaskCreationOptions.LongRunning));
        return this;
    }

    /// <summary>Presses whose contact bounces at both ends. They lie in the past, so that no test need wait for them.</summary>
    public void Press(int line, double[]? seconds = null)
    {
        Wait.Until(() => Gpio.IsClaimed(line), "the button's line");
        double[] steps = [.. (seconds ?? [0.1]).SelectMany(held => (double[])[0.001, 0.001, held, 0.001, 0.001, 0.05])];
        var at = TimeProvider.System.Seconds() - steps.Sum();
        Gpio.Together(() =>
        {
            foreach (var step in steps)
            {
                Gpio.Set(line, !Gpio[line], at);
                at += step;
            }
        });
    }

    public void WaitForProblem(string words, bool isThere = true) =>
        Wait.Until(() => Station.Status.Problems.Any(problem => problem.Contains(words, StringComparison.Ordinal)) == isThere, $"'{words}' to {(isThere ? "come" : "go")}");

    public void WaitForMarker(string words) => Wait.Until(() => IsRecording && Markers().Any(marker => marker.Description.Contains(words, StringComparison.Ordinal)), $"the marker '{words}'");

    public JournalRecording Recording() => DataFolder.OpenRecording(Station.Store.Disk, Segment.RecordingsOn(Station.Store.Disk).Single());

    /// <summary>Without those that the synthetic amplifier makes.</summary>
    public Marker[] Markers()
    {
        using var recording = Recording();
        return [.. recording.Read(CancellationToken.None).OfType<Marker>().Where(marker => marker.Type is not (Marker.Stimulus or Marker.Response))];
    }

    public void Stop()
    {
        stop.Cancel();
        running.Wait();
    }

    public void Dispose()
    {
        Stop();
        Station.Dispose();
        stop.Dispose();
        folder.Dispose();
    }
}
