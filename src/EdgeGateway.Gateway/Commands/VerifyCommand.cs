using System.CommandLine;
using EdgeGateway.Cli;
using EdgeGateway.Gateway.Security;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Journal.Verifying;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Commands;

internal static class VerifyCommand
{
    public static Command Create()
    {
        var data = new Option<string>("--data") { Description = "The gateway's data folder; with a file, only for its key", HelpName = "DIR" };
        var what = new Argument<string>("ID") { Description = "A recording or an .egr file; without it, every recording", Arity = ArgumentArity.ZeroOrOne };
        return new Command("verify", "Check every entry, and account for every second") { data, what, CommonOptions.Json }.Does((parsed, cancellation) =>
        {
            var (folder, wanted) = (parsed.GetValue(data), parsed.GetValue(what));
            var disk = folder is null ? null : DataFolder.DiskAt(folder);
            var verifier = new Verifier { IsAuthentic = folder is not null && GatewayIdentity.Load(folder) is { } identity ? entry => entry.IsSignedBy(identity.Key) : null };
            var verdicts = wanted?.EndsWith(".egr", StringComparison.OrdinalIgnoreCase) is true
                ? [OfFile(verifier, wanted, cancellation)]
                : RecordingsOn(disk ?? throw new UsageException("Name a data folder with --data, or an .egr file."), wanted)
                    .Select(id => (Id: id, Source: FileEntrySource.OfRecording(disk, id)))

                    // A power cut can leave the folder of a recording that never began.
                    .Where(recording => wanted is not null || recording.Source.Index.Count > 0 || recording.Source.StrayBytes > 0)
                    .Select(recording => verifier.Verify(recording.Id, recording.Source, cancellation));
            VerifyReport.Print(verdicts, parsed.GetValue(CommonOptions.Json));
        });
    }

    private static IEnumerable<Guid> RecordingsOn(LinuxDisk disk, string? wanted) =>
        wanted is null ? Segment.RecordingsOn(disk)
        : Exporter.ParseId(wanted) is var id && disk.Exists(Segment.FolderOf(id)) ? [id]
        : throw new UserException($"There is no recording {id} in the data folder. The list command shows the ids.");

    /// <summary>On a card, a torn last entry was never synced and counts for nothing. A file has no such excuse.</summary>
    private static Verdict OfFile(Verifier verifier, string path, CancellationToken cancellation)
    {
        var source = FileEntrySource.OfFile(path);
        var verdict = verifier.Verify(null, source, cancellation);
        return source.StrayBytes == 0 ? verdict : verdict with { Faults = [.. verdict.Faults, $"{source.StrayBytes} bytes belong to no whole entry: the file is truncated or damaged."] };
    }
}
