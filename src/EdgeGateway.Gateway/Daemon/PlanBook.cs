using System.Text.Json;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Daemon;

/// <summary>Keeps the stored plan in step with the settings, and mends it. Any thread may use it.</summary>
internal sealed class PlanBook(Station station)
{
    public const string RigFile = "rig.json";

    private readonly Lock gate = new();

    /// <summary>The plan that is not finished. One that somebody asked for outlasts a change of the settings.</summary>
    public PlanFile? Current()
    {
        lock (gate)
        {
            var (stored, wanted) = (PlanFile.Load(station.Store.Disk) ?? Mend(), station.Settings.Plan);
            if (stored is not { Request: not null, IsFinished: false } && stored?.Plan != wanted)
            {
                EndLeftOver(stored, "settings changed");
                stored = wanted is null ? null : PlanFile.For(wanted) with { IsFinished = station.Settings.WaitsForRequest };
                PlanFile.Delete(station.Store.Disk);
                stored?.Save(station.Store.Disk);
            }

            return station.Control.Plan = stored is { IsFinished: false } ? stored : null;
        }
    }

    public PlanFile Begin(PlanFile plan)
    {
        lock (gate)
        {
            plan.Save(station.Store.Disk);
            return station.Control.Plan = plan;
        }
    }

    /// <summary>Nothing of the participant stays in the file.</summary>
    public void Finish(PlanFile plan)
    {
        lock (gate)
        {
            new PlanFile(plan.Version, plan.Request is null ? plan.Plan : station.Settings.Plan, plan.Recording, IsFinished: true).Save(station.Store.Disk);
            (station.Control.Plan, station.Control.IsOnBatteryConfirmed) = (null, false);
        }
    }

    public void EndLeftOver(PlanFile? plan, string reason)
    {
        if (plan is { IsFinished: false } && Leftovers.Find(station.Store, plan.Recording) is { IsEnded: false } leftovers)
        {
            using var writer = JournalWriter.Reopen(station.Store, station.Clock, leftovers);
            writer.End(reason);
        }
    }

    /// <summary>A workspace may hide what the devices deliver, which a restart must know if one of them is absent.</summary>
    public void RememberRig(RecordingHeader rig) => station.Store.Disk.Replace(RigFile, JsonSerializer.SerializeToUtf8Bytes(new(new RecordingHeader(rig.Streams)), Payloads.Default.RunHeader));

    public RecordingHeader? RecallRig()
    {
        try
        {
            return Payloads.Parse(station.Store.Disk.ReadAll(RigFile), Payloads.Default.RunHeader).Recording;
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>A damaged plan is read off the one open recording that fits the settings. Failing that, recording anew is the safe side.</summary>
    private PlanFile? Mend()
    {
        var (store, wanted) = (station.Store, station.Settings.Plan);
        if (!PlanFile.SetAside(store.Disk))
        {
            return null;
        }

        station.Status.Note("plan", "plan.json was damaged, and is set aside.");
        var fitting = store.Runs.Select(run => run.Recording).Distinct().Where(recording => Leftovers.Find(store, recording) is { IsEnded: false, Header: var header }
            && header.Recording.OrderId == wanted?.OrderId && header.PlannedSeconds == wanted?.Hours * 3600).ToList();
        var mended = wanted is not null && fitting is [var open] ? PlanFile.For(wanted) with { Recording = open } : null;
        mended?.Save(store.Disk);
        return mended;
    }
}
