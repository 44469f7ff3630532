using System.Security.Cryptography;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Messages;

namespace EdgeGateway.Link.Sealing;

/// <summary>Encodes live messages. In sealed mode only the state, which tells nothing of the signal, stays readable. For one thread.</summary>
internal sealed class LiveSealer(JournalAuthor author)
{
    private (ECDiffieHellman Recipient, RunKey Key)? current;

    public byte[] Encode(LiveMessage message)
    {
        if (message is StateMessage || author.SealingKey is not { } recipient)
        {
            return LinkJson.Encode(message);
        }

        current = current?.Recipient == recipient ? current : (recipient, SealedMessage.NewKey(recipient));
        return LinkJson.Encode(SealedMessage.Of(message, current!.Value.Key, Topics.Of(author.Gateway, message.Leaf())));
    }
}
