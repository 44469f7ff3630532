using System.CommandLine;
using EdgeGateway.Cli;
using EdgeGateway.Gateway.Control;
using EdgeGateway.Gateway.Remote;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Commands;

internal static class ControlCommand
{
    public static Command Create()
    {
        var words = new Argument<string[]>("VERB") { Description = Verbs.Usage, Arity = ArgumentArity.OneOrMore };
        var command = new Command("control", "Give the running gateway a command") { CommonOptions.Data, words };
        command.SetAction(async (parsed, cancellation) =>
        {
            var given = parsed.GetRequiredValue(words);
            if (!Verbs.Knows(new(given[0], given[1..])))
            {
                throw new UsageException($"The commands are: {Verbs.Usage}.");
            }

            var result = await ControlSocket.AskAsync(parsed.GetRequiredValue(CommonOptions.Data), given, cancellation);
            Console.WriteLine(result.Ok ? CommandRunner.Printable(result.Text) : throw new UserException(result.Text));
        });
        return command;
    }
}
