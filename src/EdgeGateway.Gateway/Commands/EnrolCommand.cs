using System.CommandLine;
using EdgeGateway.Gateway.Security;
using EdgeGateway.Link.Security;

namespace EdgeGateway.Gateway.Commands;

internal static class EnrolCommand
{
    public static Command Create()
    {
        var archive = new Option<string>("--archive") { Description = "The archive's gateway port, such as https://HOST:8443", HelpName = "URL", Required = true };
        var code = new Option<string[]>("--code") { Description = "The code from 'edge-archive gateway add'", HelpName = "CODE", Required = true, AllowMultipleArgumentsPerToken = true };
        var command = new Command("enrol", "Join an archive with a one-time code, and print the gateway's id") { CommonOptions.Data, archive, code };
        command.Aliases.Add("enroll");
        command.SetAction(async (parsed, cancellation) =>
        {
            var (address, typed) = (ArchiveClient.ParseAddress(parsed.GetRequiredValue(archive)), EnrolmentCode.Parse(string.Concat(parsed.GetRequiredValue(code))));
            var identity = await DataFolder.EnrolAsync(parsed.GetRequiredValue(CommonOptions.Data), request => ArchiveClient.EnrolAsync(address, typed, request, cancellation));
            Console.WriteLine(identity.Id);
        });
        return command;
    }
}
