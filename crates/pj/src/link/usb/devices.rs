//! Brother's USB printers as sysfs shows them. Listing them opens none.

use std::fmt;
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use nusb::transfer::{ControlIn, ControlType, Recipient};
use nusb::{DeviceInfo, MaybeFuture};

use crate::model::{Model, USB_VENDOR_ID};
use crate::tr;

pub(super) const PRINTER_CLASS: u8 = 7;

/// What a URI says of its printer. The bus address is no part of it, since it changes at every power-on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct UsbAddress {
    pub(crate) model: String,
    pub(crate) serial: Option<String>,
    pub(crate) interface: Option<u8>,
}

impl UsbAddress {
    /// With no serial number, it stands for any printer of the model.
    pub(crate) fn admits(&self, printer: &Self) -> bool {
        self.model.eq_ignore_ascii_case(&printer.model)
            && (self.serial.is_none() || self.serial == printer.serial)
    }
}

impl fmt::Display for UsbAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let model = &self.model;
        match &self.serial {
            Some(serial) => f.write_str(&tr!("USB, model {model}, serial number {serial}", model, serial)),
            None => f.write_str(&tr!("USB, model {model}", model)),
        }
    }
}

#[derive(Debug)]
pub(crate) struct UsbPrinter {
    pub(crate) address: UsbAddress,
    /// The printer's own IEEE 1284 ID, if `usblp` has read it.
    pub(crate) device_id: Option<String>,
    pub(super) info: DeviceInfo,
}

/// What a printer says of itself on the bus.
pub(crate) struct UsbDescription {
    pub(crate) product_id: u16,
    pub(crate) product: String,
    /// The device and configuration descriptors, which hold no strings.
    pub(crate) descriptors: Vec<u8>,
    pub(crate) device_id: Option<String>,
}

impl UsbPrinter {
    /// A machine without USB has none.
    pub(crate) fn list() -> impl Iterator<Item = Self> {
        nusb::list_devices().wait().into_iter().flatten().filter_map(Self::new)
    }

    fn new(info: DeviceInfo) -> Option<Self> {
        let is_printer = |interface: &&nusb::InterfaceInfo| interface.class() == PRINTER_CLASS;
        let interface = info.interfaces().find(is_printer).filter(|_| info.vendor_id() == USB_VENDOR_ID)?;
        let device_id = fs::read_dir(info.sysfs_path()).into_iter().flatten().find_map(|interface| {
            let id = fs::read(interface.ok()?.path().join("ieee1284_id")).ok()?;
            Some(String::from_utf8_lossy(&id).trim().to_owned()).filter(|id| !id.is_empty())
        });
        let by_product_id = Model::ALL.iter().find(|model| model.usb_product_id == Some(info.product_id()));
        let names = [device_id.as_deref().and_then(model_field), info.product_string()];
        let known = names.into_iter().flatten().find_map(Model::mentioned_in).or(by_product_id);
        let address = UsbAddress {
            model: known.map(|model| model.name).or(names[0]).or(names[1])?.to_owned(),
            serial: info.serial_number().filter(|serial| !serial.is_empty()).map(str::to_owned),
            interface: Some(interface.interface_number()).filter(|&number| number != 0),
        };
        Some(Self { address, device_id, info })
    }

    pub(crate) fn is_at(&self, wanted: &UsbAddress) -> bool {
        wanted.admits(&self.address)
    }

    /// It opens the device, if it may, to ask for the IEEE 1284 ID.
    pub(crate) fn describe(self) -> UsbDescription {
        UsbDescription {
            product_id: self.info.product_id(),
            product: self.info.product_string().unwrap_or_default().to_owned(),
            descriptors: fs::read(self.info.sysfs_path().join("descriptors")).unwrap_or_default(),
            device_id: self.device_id.clone().or_else(|| self.ask_for_device_id()),
        }
    }

    fn ask_for_device_id(&self) -> Option<String> {
        const GET_DEVICE_ID: u8 = 0;
        let request = ControlIn {
            control_type: ControlType::Class,
            recipient: Recipient::Interface,
            request: GET_DEVICE_ID,
            value: 0,
            // This request has the interface in the high byte.
            index: u16::from(self.address.interface.unwrap_or(0)) << 8,
            length: 1023,
        };
        let answer = self.info.open().wait().ok()?.control_in(request, Duration::from_secs(5)).wait().ok()?;
        // Two bytes of length come first.
        Some(String::from_utf8_lossy(answer.get(2..)?).trim_end_matches('\0').to_owned())
    }

    pub(crate) fn node(&self) -> PathBuf {
        format!("/dev/bus/usb/{:03}/{:03}", self.info.busnum(), self.info.device_address()).into()
    }
}

fn model_field(device_id: &str) -> Option<&str> {
    let mut fields = device_id.split(';').filter_map(|field| field.split_once(':'));
    fields.find(|(key, _)| matches!(key.trim(), "MDL" | "MODEL")).map(|(_, value)| value.trim())
}
