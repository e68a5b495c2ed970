"""The part of CometBFT's remote signer protocol that the validator speaks.

These types cannot come from the node, which answers no query before its first block is signed.
"""

from google.protobuf import descriptor_pb2, timestamp_pb2

from .reflection import Types

Field = descriptor_pb2.FieldDescriptorProto

# Each field is `name:number:type`. What is not listed passes through as an unknown field.
MESSAGES = {
    "Envelope": """
        pub_key_request:1:Empty pub_key_response:2:PublicKey
        sign_vote_request:3:VoteRequest signed_vote_response:4:VoteRequest
        sign_proposal_request:5:ProposalRequest signed_proposal_response:6:ProposalRequest
        ping_response:8:Empty""",
    "Empty": "",
    "PublicKey": "pub_key_bytes:3:bytes pub_key_type:4:string",
    "VoteRequest": "vote:1:Vote chain_id:2:string",
    "ProposalRequest": "proposal:1:Proposal chain_id:2:string",
    "BlockId": "hash:1:bytes part_set_header:2:bytes",
    "Vote": """
        type:1:int32 height:2:int64 round:3:int32 block_id:4:BlockId timestamp:5:Timestamp
        signature:8:bytes""",
    "Proposal": """
        type:1:int32 height:2:int64 round:3:int32 pol_round:4:int32 block_id:5:BlockId
        timestamp:6:Timestamp signature:7:bytes""",
    "CanonicalVote": """
        type:1:int32 height:2:sfixed64 round:3:sfixed64 block_id:4:BlockId timestamp:5:Timestamp
        chain_id:6:string""",
    "CanonicalProposal": """
        type:1:int32 height:2:sfixed64 round:3:sfixed64 pol_round:4:int64 block_id:5:BlockId
        timestamp:6:Timestamp chain_id:7:string""",
}


def _types() -> Types:
    files = descriptor_pb2.FileDescriptorSet()
    times = files.file.add()
    timestamp_pb2.DESCRIPTOR.CopyToProto(times)
    file = files.file.add(name="signer", package="signer", syntax="proto3", dependency=[times.name])
    for name, fields in MESSAGES.items():
        message = file.message_type.add(name=name)
        for key, number, kind in (word.split(":") for word in fields.split()):
            field = message.field.add(name=key, number=int(number), label=Field.LABEL_OPTIONAL)
            if kind.islower():
                field.type = Field.Type.Value(f"TYPE_{kind.upper()}")
            else:
                package = file.package if kind in MESSAGES else times.package
                field.type, field.type_name = Field.TYPE_MESSAGE, f".{package}.{kind}"
    return Types(files.SerializeToString())


_TYPES = _types()
Envelope = _TYPES.message("signer.Envelope")
CanonicalVote = _TYPES.message("signer.CanonicalVote")
CanonicalProposal = _TYPES.message("signer.CanonicalProposal")
