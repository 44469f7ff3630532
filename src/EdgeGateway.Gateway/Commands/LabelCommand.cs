using System.CommandLine;
using System.Text;
using EdgeGateway.Cli;
using EdgeGateway.Gateway.Access;
using EdgeGateway.Link.Security;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Commands;

internal static class LabelCommand
{
    private const int MaxUrlLength = 200;

    public static Command Create()
    {
        var isNew = new Option<bool>("--new-pin") { Description = "Draw a new PIN and hotspot password, which ends every pairing" };
        var url = new Option<string>("--url") { Description = "The console's address [default: where it was last served]", HelpName = "URL" };
        var output = new Argument<string?>("OUT") { Description = "An .svg or .html file; without it, SVG is printed", Arity = ArgumentArity.ZeroOrOne };
        return new Command("label", "Make the label with which a technician's phone pairs") { CommonOptions.Data, isNew, url, output }.Does((parsed, _) =>
        {
            var (folder, path) = (parsed.GetRequiredValue(CommonOptions.Data), parsed.GetValue(output));
            var ending = Path.GetExtension(path ?? ".svg").ToLowerInvariant() is var known and (".svg" or ".html") ? known : throw new UsageException("A label's file ends in .svg or .html.");
            var (gateway, files) = (DataFolder.ReadId(DataFolder.DiskAt(folder)) ?? "EdgeGateway", new AccessFiles(folder));
            var place = parsed.GetValue(url) is { } given ? new(Validated(given), files.Place?.Hotspot)
                : files.Place ?? throw new UserException("The console's address is unknown. Give --url, or run the gateway once with console.bind or console.always_pair.");
            var label = new Label(gateway, place, parsed.GetValue(isNew) ? files.DrawLabel(overwrite: true) : files.Label);
            if (path is null)
            {
                Console.Write(label.Svg());
                return;
            }

            SecretFile.Write(path, Encoding.UTF8.GetBytes(ending == ".html" ? label.Html() : label.Svg()), overwrite: true);
            Console.WriteLine(Pin.Link(place.Url, label.Secrets.Pin));
        });
    }

    private static string Validated(string text) => text.Length <= MaxUrlLength && Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", Fragment: "" }
        ? url.AbsoluteUri
        : throw new UsageException("--url is an address such as http://kit-07.local:8080/.");
}
