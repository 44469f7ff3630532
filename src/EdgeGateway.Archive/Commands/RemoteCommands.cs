using System.CommandLine;
using EdgeGateway.Archive.Remote;
using EdgeGateway.Cli;
using EdgeGateway.Signals;

namespace EdgeGateway.Archive.Commands;

internal static class RemoteCommands
{
    private const int MaxLength = 4000;

    public static Command Create(Argument<string> id, Func<ParseResult, string> idIn)
    {
        var verb = new Argument<string>("VERB") { Description = "status, marker TEXT or stop." };
        var arguments = new Argument<string[]>("ARGUMENT") { Description = "What the verb takes.", Arity = ArgumentArity.ZeroOrMore };
        var command = new Command("command", "Have a connected gateway do something now, and print its answer.") { id, verb, arguments };
        command.SetAction(async (line, cancellation) =>
        {
            var (gateway, name, words) = (idIn(line), line.GetRequiredValue(verb), line.GetValue(arguments) ?? []);
            if (words.Append(name).Sum(word => word.Length + 1) > MaxLength)
            {
                throw new UsageException($"A command has at most {MaxLength} characters.");
            }

            await using var database = await line.OpenDatabaseAsync(cancellation);
            var result = await new CommandBook(database.Source).IssueAsync(gateway, new(name, words), cancellation);
            Console.WriteLine(result.Ok ? CommandRunner.Printable(result.Text) : throw new UserException(result.Text));
        });
        return command.WithCommonOptions();
    }
}
