using System.CommandLine;
using EdgeGateway.Cli;
using EdgeGateway.Gateway.Security;
using EdgeGateway.Gateway.Settings;
using EdgeGateway.Link;
using EdgeGateway.Link.Uploading;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Commands;

internal static class UploadCommand
{
    public static Command Create()
    {
        var rateCap = new Option<double?>("--max-kbit") { Description = "Send at most this many kilobits a second", HelpName = "N" };
        return new Command("upload", "Send whatever is not yet receipted") { CommonOptions.Data, CommonOptions.Archive, rateCap, CommonOptions.Patience }.Does((parsed, cancellation) =>
        {
            var settings = new GatewaySettings(parsed.GetRequiredValue(CommonOptions.Data))
            {
                Archive = parsed.GetValue(CommonOptions.Archive) is { } url ? BrokerAddress.Parse(url) : null,
                Limits = new() { BytesPerSecond = parsed.Positive(rateCap) * UploadLimits.BytesInKilobit },
            };
            if (settings.Archive is null && GatewayIdentity.Load(settings.DataFolder) is null)
            {
                throw new UsageException("The gateway is not enrolled. Run the enrol command, or name a broker with --archive.");
            }

            DataFolder.DiskAt(settings.DataFolder);
            using var logs = Logs.Create();
            using var station = new Station(settings, logs.CreateLogger("gateway"));
            var backlog = Math.Max(1.0, station.Store.BacklogBytes);
            ProgressBar.Show("Uploading", report =>
            {
                station.Turned += () => report(1 - (station.Store.BacklogBytes / backlog));
                station.ServeAsync(mayFinish: () => true, CommonOptions.PatienceOf(parsed), cancellation).GetAwaiter().GetResult();
                return true;
            });
        });
    }
}
