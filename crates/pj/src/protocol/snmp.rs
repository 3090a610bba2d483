//! The one SNMP v1 exchange that the network models need: a GET of the 32-byte status.

use rasn::types::{Integer, ObjectIdentifier};
use rasn_smi::v1::{ObjectSyntax, SimpleSyntax};
use rasn_snmp::v1::{GetRequest, GetResponse, Message, Pdu, VarBind};

use super::status::Status;

pub(crate) const DEFAULT_PORT: u16 = 161;
pub(crate) const DEFAULT_COMMUNITY: &str = "public";
/// More than any message of this exchange.
pub(crate) const MAX_MESSAGE_BYTES: usize = 1500;

const STATUS_OID: &[u32] = &[1, 3, 6, 1, 4, 1, 2435, 3, 3, 9, 1, 6, 1, 0];

/// Counts up, so that a late answer can be told from a fresh one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RequestId(pub(crate) i32);

impl RequestId {
    pub(crate) fn next(self) -> Self {
        Self(self.0.wrapping_add(1))
    }
}

/// An agent's answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Answer {
    pub(crate) id: RequestId,
    /// `None` if the agent does not have the object.
    pub(crate) status: Option<Status>,
}

pub(crate) fn encode_request(id: RequestId, community: &str) -> Vec<u8> {
    let name = ObjectIdentifier::new_unchecked(STATUS_OID.into());
    let pdu = Pdu {
        request_id: id.0.into(),
        error_status: Integer::ZERO,
        error_index: Integer::ZERO,
        variable_bindings: vec![VarBind { name, value: ObjectSyntax::Simple(SimpleSyntax::Empty) }],
    };
    encode(community.as_bytes(), GetRequest(pdu))
}

pub(crate) fn parse_answer(datagram: &[u8]) -> Option<Answer> {
    let GetResponse(pdu) = rasn::ber::decode::<Message<GetResponse>>(datagram).ok()?.data;
    let status = pdu.variable_bindings.iter().find_map(|binding| match &binding.value {
        ObjectSyntax::Simple(SimpleSyntax::String(bytes)) if is_status(binding) => Status::find(bytes),
        _ => None,
    });
    Some(Answer { id: RequestId(pdu.request_id.try_into().ok()?), status })
}

/// The agent's side. It ignores what is no GET in `community`.
pub(crate) fn answer(datagram: &[u8], community: &str, status: Status) -> Option<Vec<u8>> {
    let request = rasn::ber::decode::<Message<GetRequest>>(datagram).ok()?;
    let GetRequest(mut pdu) = request.data;
    if let Some(index) = pdu.variable_bindings.iter().position(|binding| !is_status(binding)) {
        pdu.error_status = Pdu::ERROR_STATUS_NO_SUCH_NAME.into();
        pdu.error_index = (index + 1).into();
    } else {
        for binding in &mut pdu.variable_bindings {
            binding.value = ObjectSyntax::Simple(SimpleSyntax::String(status.0.to_vec().into()));
        }
    }
    (*request.community == *community.as_bytes()).then(|| encode(&request.community, GetResponse(pdu)))
}

fn is_status(binding: &VarBind) -> bool {
    binding.name[..] == *STATUS_OID
}

fn encode(community: &[u8], data: impl rasn::Encode) -> Vec<u8> {
    let message = Message { version: Integer::ZERO, community: community.to_vec().into(), data };
    // Only an invalid object name can fail, and an empty datagram is then ignored like a lost one.
    rasn::ber::encode(&message).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{bytes, seeded};

    // Laid out by hand from RFC 1157: version, community, PDU, id, error, index, bindings.
    const NAME: &str = "06 0E 2B 06 01 04 01 93 03 03 03 09 01 06 01 00";
    const STATUS: &str = "80 20 42 36 42 30 04 00 00 00 D2 01 00*20";

    fn request() -> Vec<u8> {
        bytes(&format!(
            "30 2C 02 01 00 04 06 70 75 62 6C 69 63 A0 1F 02 01 07 02 01 00 02 01 00 30 14 30 12 {NAME} 05 00"
        ))
    }

    fn response() -> Vec<u8> {
        let head = "30 4C 02 01 00 04 06 70 75 62 6C 69 63 A2 3F 02 01 07 02 01 00 02 01 00 30 34 30 32";
        bytes(&format!("{head} {NAME} 04 20 {STATUS}"))
    }

    #[test]
    fn both_sides_match_the_rfc() {
        let status = Status::find(&bytes(STATUS)).unwrap();
        assert_eq!(encode_request(RequestId(7), "public"), request());
        assert_eq!(answer(&request(), "public", status), Some(response()));
        assert_eq!(answer(&request(), "private", status), None);
        assert_eq!(parse_answer(&response()), Some(Answer { id: RequestId(7), status: Some(status) }));
    }

    #[test]
    fn an_agent_without_the_object_gives_no_status() {
        let mut no_such_name = request();
        (no_such_name[13], no_such_name[20], no_such_name[23]) = (0xA2, 2, 1);
        assert_eq!(parse_answer(&no_such_name), Some(Answer { id: RequestId(7), status: None }));
    }

    proptest! {
        #![proptest_config(seeded(20_000))]

        #[test]
        fn a_damaged_answer_invents_no_status(changes in vec((0..46usize, any::<u8>()), 1..4), len in 0..160usize) {
            let mut datagram = response();
            changes.into_iter().for_each(|(index, byte)| datagram[index] = byte);
            datagram.truncate(len);
            if let Some(Answer { status: Some(status), .. }) = parse_answer(&datagram) {
                prop_assert_eq!(&status.0[..], bytes(STATUS));
            }
        }
    }
}
