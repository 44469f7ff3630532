using EdgeGateway.Journal.Clocks;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Journal.Writing;

namespace EdgeGateway.Gateway.Recording;

internal static class Recovery
{
    /// <summary>Moves what interrupted recordings left in their tail logs into their journals, from where it uploads.</summary>
    public static void SaveTails(JournalStore store, IGatewayClock clock, ILogger log)
    {
        foreach (var recording in Segment.RecordingsOn(store.Disk).Where(recording => TailLog.Find(store.Disk, recording).Count > 0))
        {
            try
            {
                if (Leftovers.Find(store, recording) is { } leftovers)
                {
                    JournalWriter.SaveTail(store, clock, leftovers);
                }
            }
            catch (Exception failure) when (failure is IOException or InvalidDataException)
            {
                log.LogWarning("The last seconds of recording {Recording} stay in its tail log for now: {Cause}", recording, failure.Message);
            }
        }
    }
}
