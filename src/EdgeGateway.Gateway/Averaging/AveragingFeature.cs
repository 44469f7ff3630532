using System.Text;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Gateway.Http;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Gateway.Sharing;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Averaging;

/// <summary>
/// Averages what is viewed, and begins anew with each run of a recording. There it is fed the very items that the journal
/// gets, so the stored averages are those of the stored samples.
/// </summary>
internal sealed class AveragingFeature : IFeature, IDisposable
{
    private const string Subject = "averaging";
    private const double StoringSeconds = 120;

    private readonly Station station;
    private SignalTap? preview;
    private volatile Shown? shown;

    public AveragingFeature(Station station)
    {
        this.station = station;
        station.Acquirer.Opened += Preview;
        station.RunBeginning += Follow;
    }

    public IJsonTypeInfoResolver Json => AveragingJson.Default;

    /// <summary>A recording's averages stay on view after its end, for as long as the recording is on the gateway.</summary>
    private Averages Current => shown is { } latest && (latest.Recording is { } id ? station.Store.RunsOf(id).Any() : station.Acquirer.Current is not null)
        ? latest.Averager.Snapshot()
        : Averages.None;

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/averages", () => Current).WithSummary("The live averages, with the counts of their segments");
        api.MapGet("/averages.csv", () => Csv(Current)).WithSummary("The live averages as a table");
        api.MapGet("/averages/stored", () => AverageFiles.List(station)).WithSummary("The newest recordings that hold averages");
        api.MapGet("/averages/stored/{id}", (Guid id) => AverageFiles.Read(station, id)).WithSummary("The averages that were last stored with a recording");
        api.MapGet("/averages/stored/{id}/averages.csv", (Guid id) => Csv(AverageFiles.Read(station, id))).WithSummary("A recording's averages as a table");
    }

    public void Dispose() => preview?.Dispose();

    private static IResult Csv(Averages averages) => Results.File(Encoding.UTF8.GetBytes(averages.ToCsv()), "text/csv; charset=utf-8", "averages.csv");

    private void Preview(Acquisition acquisition)
    {
        if (Begin(acquisition, recording: null) is { } averager)
        {
            preview = new(acquisition, "live average", station.Status, () => averager);
        }
    }

    private void Follow(Recorder recorder, JournalWriter writer)
    {
        if (Begin(recorder.Window.Acquisition, writer.Recording) is not { } averager)
        {
            return;
        }

        var (stored, storedAt) = (0L, writer.TimelineSeconds);
        void Store(bool isLast)
        {
            if (isLast ? averager.Judged > 0 : averager.Judged > stored && writer.TimelineSeconds - storedAt >= StoringSeconds)
            {
                (stored, storedAt) = (averager.Judged, writer.TimelineSeconds);
                AverageFiles.Append(writer, averager.Snapshot(), isLast);
            }
        }

        recorder.Appended += item =>
        {
            averager.Add(item);
            Store(isLast: false);
        };
        recorder.Drained += () =>
        {
            averager.Dispose();
            Store(isLast: true);
        };
    }

    /// <summary>Groups that cannot be averaged are no reason not to record.</summary>
    private Averager? Begin(Acquisition acquisition, Guid? recording)
    {
        preview?.Dispose();
        (preview, shown) = (null, null);
        try
        {
            shown = acquisition.Workspace.Groups is [] ? null : new(new(acquisition.Measured, acquisition.Workspace, () => acquisition.Rig.Mode != RigMode.Signal), recording);
            station.Status.Set(Subject, null);
        }
        catch (UserException failure)
        {
            station.Status.Set(Subject, $"Nothing is averaged. {failure.Message}");
        }

        return shown?.Averager;
    }

    private sealed record Shown(Averager Averager, Guid? Recording);
}
